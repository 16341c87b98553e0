import type { CallerRequest } from '@x/core';

/** An HTTP request, whether it came from Node or as a web `Request`. */
export interface Incoming {
  readonly method: string;
  /** The path and query that the client asked for. */
  readonly target: string;
  readonly caller: CallerRequest;
  /** Aborts when the client goes away. */
  readonly signal: AbortSignal;
  /** The bytes of the body, or what a body parser has made of them. */
  body(): AsyncIterable<Uint8Array | string> | { parsed: unknown };
}

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body?: string | ReadableStream<Uint8Array>;
}

/** One path that the server answers. */
export interface Route {
  answer(incoming: Incoming): Reply | Promise<Reply>;
  /** It reveals nothing, so it is spared the Host and Origin checks. */
  readonly open?: boolean;
  /** Ends the streams that the route holds. */
  close?(): void | Promise<void>;
}

export function jsonReply(status: number, value: unknown): Reply {
  return { status, headers: { 'content-type': 'application/json' }, body: JSON.stringify(value) };
}

export function pathnameOf(target: string): string {
  const query = target.indexOf('?');
  return query < 0 ? target : target.slice(0, query);
}
