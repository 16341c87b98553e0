// @hono/node-server replaces `Response` with a class that keeps the body as it was given, under a private symbol.
// Every public way to that body first builds a real response and a stream, which doubles the cost of a dispatch.

/** The body of such a response, where it is text or bytes. */
export function privateWholeBody(response: Response): Uint8Array | undefined {
  const key = Object.getOwnPropertySymbols(response).find(({ description }) => description === 'cache');
  const cache: unknown = key && Reflect.get(response, key);
  const body: unknown = Array.isArray(cache) ? cache[1] : undefined;
  return typeof body === 'string' || body instanceof Uint8Array ? Buffer.from(body) : undefined;
}
