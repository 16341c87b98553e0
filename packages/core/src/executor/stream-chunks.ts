import type { ModuleResult } from '../module/module-result';
import type { ChunkSink } from './run-module';

/**
 * Turns a call that pushes chunks into an iterable that pulls them. A call without chunks yields its
 * output. `stop` is called when the reader leaves early.
 */
export async function* streamChunks(
  start: (onChunk: ChunkSink) => Promise<ModuleResult>,
  stop: () => void,
): AsyncGenerator<unknown, void> {
  const { readable, writable } = new TransformStream<unknown, unknown>();
  const writer = writable.getWriter();
  let chunks = 0;
  const ended = start((chunk) => {
    chunks++;
    return writer.write(chunk);
  })
    .then(async ({ output }) => {
      if (!chunks) await writer.write(output);
      await writer.close();
    })
    .catch((error: unknown) => writer.abort(error));

  const reader = readable.getReader();
  let step;
  try {
    while (!(step = await reader.read()).done) yield step.value;
  } finally {
    if (!step?.done) {
      stop();
      // Frees a module that waits to hand over a chunk. It rejects if the call has failed already.
      await reader.cancel().catch(() => undefined);
    }
    await ended;
  }
}
