import type { ModuleResult } from '../module/module-result';
import type { ChunkSink } from './drain';

type Step = IteratorResult<unknown, unknown>;

/** Starts a call, which ends early if `left` aborts. */
type Start = (sink: ChunkSink, left: AbortSignal) => Promise<ModuleResult>;

/**
 * Turns a call that pushes chunks into an iterator that pulls them. The call starts at the first read, and
 * goes on only as its chunks are read. An output that did not come as chunks is yielded as one.
 */
export function chunkStream(start: Start): AsyncIterableIterator<unknown> {
  const left = new AbortController();
  const chunks = pull(start, left.signal);
  return {
    next: () => chunks.next(),
    // A generator's own `return` would wait behind a pending read, and so behind the module.
    return(): Promise<Step> {
      left.abort();
      return chunks.return(undefined);
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

interface Offer {
  chunk: unknown;
  resume: () => void;
}

async function* pull(start: Start, left: AbortSignal): AsyncGenerator<unknown, void> {
  const offers: Offer[] = [];
  const state = { streamed: false, settled: false, wake: (): void => undefined };
  const call = start(
    {
      write: (chunk) =>
        new Promise((resume) => {
          offers.push({ chunk, resume });
          state.wake();
        }),
      end: () => (state.streamed = true),
    },
    left,
  );
  const settle = (): void => {
    state.settled = true;
    state.wake();
  };
  const settled = call.then(settle, settle);

  try {
    while (!state.settled) {
      const offer = offers.shift();
      if (offer) {
        yield offer.chunk;
        offer.resume();
      } else {
        await new Promise<void>((wake) => (state.wake = wake));
      }
    }
    if (left.aborted) return;
    const { output } = await call;
    if (!state.streamed) yield output;
  } finally {
    await settled;
  }
}
