import * as http from 'node:http';
import { isIP } from 'node:net';
import type { AppResponse } from '../adapter';
import { flattenHeaders } from '../node/flatten-headers';
import { MAX_HEAD_BYTES } from '../node/response-parser';
import { MAX_TIMER_MS, type RouteRequest } from '../response/route-call';
import { answerBroken, connectionLost, notSent, tooSlow } from './connection-errors';

/** Below the 5 s after which Node's servers hang up, so that a request seldom meets a closing connection. */
const IDLE_MS = 4000;
const MAX_CONNECT_MS = 10_000;
/** How far ahead of the call's own timeout to give up. That one knows neither the URL nor what was sent. */
const MARGIN_MS = 20;

/** Sends requests to one origin over pooled connections. Nothing in a request can lead to another origin. */
export class UrlDispatcher {
  readonly #base: string;
  readonly #isTls: boolean;
  readonly #client: Pick<typeof http, 'request' | 'Agent'>;
  readonly #connection: http.RequestOptions;
  readonly #pool: http.Agent;

  /** The path of the base only shows in messages. Each request brings its whole path. */
  constructor(base: string) {
    const { protocol, hostname, port } = new URL(base);
    const host = hostname.replace(/^\[|\]$/g, '');
    this.#base = base;
    this.#isTls = protocol === 'https:';
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- loads TLS, so only where it is used
    this.#client = this.#isTls ? (require('node:https') as typeof http) : http;
    // Left to Node, these would follow the Host header, and a variable that the scanned app may have set.
    const tls = { servername: isIP(host) ? '' : host, rejectUnauthorized: true };
    this.#connection = { protocol, host, port, maxHeaderSize: MAX_HEAD_BYTES, ...(this.#isTls && tls) };
    this.#pool = new this.#client.Agent({ keepAlive: true, timeout: IDLE_MS });
  }

  /** Resolves when the headers have arrived, and the body streams. An abort closes the connection. */
  async dispatch(request: RouteRequest, agent = this.#pool): Promise<AppResponse> {
    const { method, url: path, headers, body, context, readonly = false, repeatable = false } = request;
    context.signal.throwIfAborted();
    const outgoing = this.#client.request({ ...this.#connection, agent, method, path, headers });
    const watch = this.#watch(outgoing, request);
    try {
      const incoming = await send(outgoing, body);
      return toAppResponse(
        incoming,
        (error, status) => watch.stoppedBy ?? answerBroken(this.#base, error, { status, repeatable }),
      );
    } catch (thrown) {
      const error = thrown as NodeJS.ErrnoException;
      if (watch.stoppedBy) throw watch.stoppedBy;
      if (!watch.isConnected) throw notSent(this.#base, error);
      // The server may have closed this connection while it was idle, and its others too. It may as well have
      // taken the request first, so only a read is sent again.
      if (outgoing.reusedSocket && readonly) return this.dispatch(request, new this.#client.Agent());
      throw connectionLost(this.#base, error, repeatable);
    }
  }

  /** Ends the request when its call is stopped or out of time, or when no connection comes about. */
  #watch(outgoing: http.ClientRequest, request: RouteRequest): Watch {
    const {
      context: { signal },
      repeatable = false,
    } = request;
    const timeLeftMs = request.timeLeftMs?.() ?? Infinity;
    const watch: Watch = { isConnected: outgoing.reusedSocket };
    const stop = (reason: Error): void => void outgoing.destroy((watch.stoppedBy ??= reason));
    const abort = (): void => stop(signal.reason as Error);
    const giveUp = (): void =>
      stop(watch.isConnected ? tooSlow(this.#base, timeLeftMs, repeatable) : notSent(this.#base, TIMED_OUT));

    const timers = [setTimeout(giveUp, Math.min(Math.max(timeLeftMs - MARGIN_MS, 0), MAX_TIMER_MS))];
    if (!watch.isConnected) {
      timers.push(setTimeout(() => watch.isConnected || giveUp(), MAX_CONNECT_MS));
      outgoing.once('socket', (socket) =>
        socket.once(this.#isTls ? 'secureConnect' : 'connect', () => (watch.isConnected = true)),
      );
    }
    signal.addEventListener('abort', abort);
    outgoing.once('close', () => {
      timers.forEach(clearTimeout);
      signal.removeEventListener('abort', abort);
    });
    return watch;
  }
}

interface Watch {
  /** Until then, nothing of the request has been sent. */
  isConnected: boolean;
  /** Why x-scan itself ended the request. */
  stoppedBy?: Error;
}

const TIMED_OUT = { code: 'ETIMEDOUT', message: 'Connecting timed out' };

function send(outgoing: http.ClientRequest, body: Uint8Array | undefined): Promise<http.IncomingMessage> {
  return new Promise((resolve, reject) => {
    // Node closes with no error on an answer that switches protocols.
    const closed = (): void => reject(new Error('no response'));
    outgoing.on('error', reject).once('close', closed).end(body);
    outgoing.once('response', (incoming) => {
      outgoing.off('close', closed);
      resolve(incoming);
    });
  });
}

function toAppResponse(
  incoming: http.IncomingMessage,
  explain: (error: Error, status: number) => Error,
): AppResponse {
  const status = incoming.statusCode ?? 0;
  const body = {
    async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
      try {
        yield* incoming as AsyncIterable<Uint8Array>;
      } catch (error) {
        throw explain(error as Error, status);
      }
    },
    // For a reader that gives up on a silent stream, where the generator cannot be left.
    destroy: () => incoming.destroy(),
  };
  return { status, headers: flattenHeaders(incoming.headers), body };
}
