import * as http from 'node:http';
import { isIP } from 'node:net';
import type { AppResponse } from '../adapter';
import { flattenHeaders } from '../node/flatten-headers';
import type { RouteRequest } from '../response/route-call';
import { answerBroken, connectionLost, notSent } from './connection-errors';

/** Below the 5 s after which Node's servers hang up, so that a request seldom meets a closing connection. */
const IDLE_MS = 4000;
const MAX_CONNECT_MS = 10_000;
/** The share of a call's time that connecting may take. The call's own timeout can't say that nothing was sent. */
const CONNECT_SHARE = 0.8;

/** Sends requests to one origin over pooled connections. Nothing in a request can lead to another origin. */
export class UrlDispatcher {
  readonly #origin: string;
  readonly #isTls: boolean;
  readonly #client: Pick<typeof http, 'request' | 'Agent'>;
  readonly #connection: http.RequestOptions;
  readonly #pool: http.Agent;

  constructor({ origin, protocol, hostname, port }: URL) {
    const host = hostname.replace(/^\[|\]$/g, '');
    this.#origin = origin;
    this.#isTls = protocol === 'https:';
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- loads TLS, so only where it is used
    this.#client = this.#isTls ? (require('node:https') as typeof http) : http;
    // Left to Node, these would follow the Host header, and a variable that the scanned app may have set.
    const tls = { servername: isIP(host) ? '' : host, rejectUnauthorized: true };
    this.#connection = { protocol, host, port, ...(this.#isTls && tls) };
    this.#pool = new this.#client.Agent({ keepAlive: true, timeout: IDLE_MS });
  }

  /** Resolves when the headers have arrived, and the body streams. An abort closes the connection. */
  dispatch(request: RouteRequest, agent = this.#pool): Promise<AppResponse> {
    const { method, url: path, headers, body, context, repeatable = false, timeLeftMs = Infinity } = request;
    const { signal } = context;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const outgoing = this.#client.request({ ...this.#connection, agent, method, path, headers });
      const abort = (): void => void outgoing.destroy(signal.reason as Error);
      signal.addEventListener('abort', abort);
      outgoing.once('close', () => signal.removeEventListener('abort', abort));

      const hasLeft = this.#watchConnecting(outgoing, Math.min(MAX_CONNECT_MS, timeLeftMs * CONNECT_SHARE));
      let isAnswered = false;
      outgoing.once('response', (incoming) => {
        isAnswered = true;
        resolve(this.#toAppResponse(incoming, request));
      });
      outgoing.on('error', (error) => {
        if (isAnswered) return;
        if (signal.aborted) reject(signal.reason as Error);
        else if (!hasLeft()) reject(notSent(this.#origin, error));
        // The server may have closed this connection while it was idle, and its others too.
        else if (outgoing.reusedSocket && repeatable)
          resolve(this.dispatch(request, new this.#client.Agent()));
        else reject(connectionLost(this.#origin, error, repeatable));
      });
      outgoing.end(body);
    });
  }

  /** Limits the wait for a connection, and gives a test of whether any of the request may have been sent. */
  #watchConnecting(outgoing: http.ClientRequest, limitMs: number): () => boolean {
    if (outgoing.reusedSocket) return () => true;
    let isConnected = false;
    const giveUp = (): void =>
      void outgoing.destroy(Object.assign(new Error('Connecting timed out'), { code: 'ETIMEDOUT' }));
    const timer = setTimeout(giveUp, limitMs);
    outgoing.once('close', () => clearTimeout(timer));
    outgoing.once('socket', (socket) =>
      socket.once(this.#isTls ? 'secureConnect' : 'connect', () => {
        isConnected = true;
        clearTimeout(timer);
      }),
    );
    return () => isConnected;
  }

  #toAppResponse(incoming: http.IncomingMessage, { context, repeatable = false }: RouteRequest): AppResponse {
    const origin = this.#origin;
    const status = incoming.statusCode ?? 0;
    const body = {
      async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
        try {
          yield* incoming as AsyncIterable<Uint8Array>;
        } catch (error) {
          context.signal.throwIfAborted();
          throw answerBroken(origin, error as Error, { status, repeatable });
        }
      },
      // For a reader that gives up on a silent stream, where the generator cannot be left.
      destroy: () => incoming.destroy(),
    };
    return { status, headers: flattenHeaders(incoming.headers), body };
  }
}
