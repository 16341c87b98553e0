import type { PeerCertificate } from 'node:tls';
import type { CallerRequest, Context } from '@x/core';
import type { Departure } from './departure';

/** An HTTP request, whether it came from Node or as a web `Request`. */
export interface Incoming {
  readonly method: string;
  /** The path and query that the client asked for. */
  readonly target: string;
  readonly caller: CallerRequest;
  /** Who the caller is, once the gate has let the request in. */
  readonly known?: Partial<Pick<Context, 'identity' | 'data'>>;
  /** The request as the host's framework has it, for a `contextFactory`. */
  readonly hostRequest: unknown;
  /** The client's certificate, where TLS has verified one. */
  certificate?(): PeerCertificate | undefined;
  readonly departure: Departure;
  /** The bytes of the body, or what a body parser has made of them. They come whole where their length is stated. */
  body(): AsyncIterable<Uint8Array | string> | Promise<Uint8Array> | { parsed: unknown };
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
  /** It never needs a credential, whatever `exemptPaths` says. */
  readonly anonymous?: boolean;
  /** Ends the streams that the route holds. */
  close?(): void | Promise<void>;
}

/** Whether the body is known to be as long as its `Content-Length`, so that a limit can be checked before reading. */
export function statesLength(headers: CallerRequest['headers']): boolean {
  return (
    /^\d+$/.test(headers['content-length'] ?? '') &&
    !headers['transfer-encoding'] &&
    !headers['content-encoding']
  );
}

export function jsonReply(status: number, value: unknown): Reply {
  return jsonTextReply(status, JSON.stringify(value));
}

export function jsonTextReply(status: number, json: string): Reply {
  return { status, headers: { 'content-type': 'application/json' }, body: json };
}

export function pathnameOf(target: string): string {
  const query = target.indexOf('?');
  return query < 0 ? target : target.slice(0, query);
}
