import { untilAborted } from '../limits/deadline';
import type { Context, Progress } from '../module/context';
import { resultOf } from '../module/module-result';

const CHUNKS_BETWEEN_PAUSES = 256;

/** Takes the chunks of a streaming module. */
export interface ChunkSink {
  /** The module waits for this before it goes on. */
  write: (chunk: unknown) => Promise<void>;
  /** The module has given its last chunk. */
  end: () => void;
}

/** Reads a module's stream to its end, and gives what it returns, or else its chunks. */
export async function drain(
  stream: AsyncIterable<unknown, unknown>,
  { signal, reportProgress }: Context,
  sink: ChunkSink | undefined,
): Promise<unknown> {
  const iterator = stream[Symbol.asyncIterator]();
  const chunks: unknown[] = [];
  try {
    for (;;) {
      signal.throwIfAborted();
      const step = await untilAborted(signal, () => iterator.next());
      if (step.done) {
        sink?.end();
        return step.value === undefined ? chunks : step.value;
      }
      const { output, content } = resultOf(step.value);
      chunks.push(output);
      reportProgress({
        progress: chunks.length,
        ...(content[0]?.type === 'text' && { message: content[0].text }),
      });
      if (sink) await untilAborted(signal, () => sink.write(step.value));
      // A generator that never waits would otherwise starve the timer that has to stop it.
      if (chunks.length % CHUNKS_BETWEEN_PAUSES === 0) await new Promise((resume) => setTimeout(resume));
    }
  } catch (error) {
    // As in `for await`, a failure to clean up does not hide the failure that ended the stream.
    await Promise.allSettled([close(iterator)]);
    throw error;
  }
}

/** A chunk goes out before a schema or a hook can take a field out of it, so one with fields is only counted. */
export function withoutData(report: Progress): Progress {
  const { message = '', ...counts } = report;
  return /^\s*(\{|\[\s*[[{"]|\[.*\{\s*")/s.test(message) ? counts : report;
}

async function close(iterator: AsyncIterator<unknown, unknown>): Promise<void> {
  await iterator.return?.();
}
