import type { AppRequest, AppResponse } from '@x/scanner';
import type { HonoApp } from '../hono-app';
import { fetchFromApp } from './fetch-from-app';

/** Dispatches where a request is only a `Request` and its bindings, as in a Worker. */
export async function dispatchOnWorker(app: HonoApp, request: AppRequest): Promise<AppResponse> {
  const { signal } = request.context;
  signal.throwIfAborted();
  const left = new AbortController();
  const { status, headers, body } = await fetchFromApp(app, request, { left: left.signal });
  return {
    status,
    headers: Object.fromEntries([...headers.keys()].map((name) => [name, headers.get(name) ?? ''])),
    body: body ? chunksOf(body.getReader(), signal, left) : [],
  };
}

function chunksOf(
  reader: ReadableStreamDefaultReader<Uint8Array>,
  signal: AbortSignal,
  left: AbortController,
): AsyncIterable<Uint8Array> {
  const leave = (): void => {
    signal.removeEventListener('abort', leave);
    left.abort();
    // A stream that has failed refuses to be cancelled, and `read` reports that failure.
    reader.cancel().catch(() => undefined);
  };
  if (signal.aborted) leave();
  else signal.addEventListener('abort', leave);

  return {
    [Symbol.asyncIterator]: () => ({
      async next() {
        const chunk = await reader.read();
        signal.throwIfAborted();
        if (!chunk.done) return chunk;
        signal.removeEventListener('abort', leave);
        return { done: true, value: undefined };
      },
      return() {
        leave();
        return Promise.resolve({ done: true, value: undefined });
      },
    }),
  };
}
