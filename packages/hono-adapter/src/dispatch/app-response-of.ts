import type { AppResponse } from '@x/scanner';
import { privateWholeBody } from './private-response-cache';

/** A web response as the scanner reads it. Leaving its body early aborts `left`, and `left` ends the body. */
export function appResponseOf(response: Response, left: AbortController, onEnd?: () => void): AppResponse {
  const headers: Record<string, string> = {};
  for (const [name, value] of response.headers) {
    headers[name] = name === 'set-cookie' ? (response.headers.get(name) ?? value) : value;
  }
  const { status } = response;
  const whole = privateWholeBody(response);
  if (!whole && response.body)
    return { status, headers, body: chunksOf(response.body.getReader(), left, onEnd) };
  onEnd?.();
  return { status, headers, body: whole ? [whole] : [] };
}

function chunksOf(
  reader: ReadableStreamDefaultReader<Uint8Array | string>,
  left: AbortController,
  onEnd: (() => void) | undefined,
): AsyncIterable<Uint8Array> {
  const { signal } = left;
  // A stream that has failed refuses to be cancelled, and `read` reports that failure.
  const cancel = (): void => void reader.cancel().catch(() => undefined);
  if (signal.aborted) cancel();
  else signal.addEventListener('abort', cancel);

  return {
    [Symbol.asyncIterator]: () => ({
      async next() {
        const { done, value } = await reader.read().catch((failure: unknown) => {
          left.abort(failure);
          throw failure;
        });
        signal.throwIfAborted();
        if (!done) return { done, value: typeof value === 'string' ? Buffer.from(value) : value };
        onEnd?.();
        return { done, value: undefined };
      },
      return() {
        left.abort();
        return Promise.resolve({ done: true, value: undefined });
      },
    }),
  };
}
