import { createServer, request as sendRequest, type IncomingMessage, type ServerResponse } from 'node:http';
import { ModuleError, type CallerRequest } from '@x/core';
import type { AppRequest, AppResponse } from '../adapter';
import { markToolCall } from './context-of-node-request';
import { flattenHeaders } from './flatten-headers';
import { MemorySocket } from './memory-socket';
import { pinMethod } from './pin-method';

type Listener = (req: IncomingMessage, res: ServerResponse) => unknown;

// Reserved for documentation: a valid address that no guard takes for local or private.
const UNKNOWN_ADDRESS = '192.0.2.1';

const MAX_RESPONSE_HEADER_BYTES = 1024 * 1024;

const listeners = new WeakMap<object, Listener>();

// It never listens. It is here so that apps get requests and responses from Node's own HTTP code.
const server = createServer({ requireHostHeader: false }, (req, res) =>
  listeners.get(req.socket)?.(req, res),
);

/**
 * Sends a request to a Node request listener, such as an Express app, without the network. It resolves
 * once the headers are written, and the body streams. An abort reaches the app as a closed connection.
 *
 * @example
 * const adapter: AppAdapter = { ...routing, dispatch: (request) => dispatchToNode(app, request) };
 */
export function dispatchToNode(listener: Listener, request: AppRequest): Promise<AppResponse> {
  const { method, url, headers, body, context } = request;
  const { signal } = context;
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    // Never reused: a connection would carry one caller's AsyncLocalStorage values to the next.
    const appEnd = socketFrom(context.request);
    const ourEnd = appEnd.createPeer();
    const outgoing = sendRequest({
      method,
      path: url,
      headers,
      setHost: false,
      maxHeaderSize: MAX_RESPONSE_HEADER_BYTES,
      createConnection: () => ourEnd,
    });
    let incoming: IncomingMessage | undefined;

    const fail = (reason: unknown): void => {
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- passed on as it was thrown
      reject(reason);
      appEnd.destroy();
    };
    const abort = (): void => {
      fail(signal.reason);
      if (!incoming?.complete) incoming?.destroy(signal.reason as Error);
    };
    signal.addEventListener('abort', abort);
    appEnd.on('finish', () => appEnd.destroy());
    appEnd.on('close', () => {
      signal.removeEventListener('abort', abort);
      ourEnd.push(null);
    });
    // After a whole answer, it is left to the app to close, or it would take the request for aborted.
    ourEnd.on('close', () => incoming?.complete || appEnd.destroy());

    listeners.set(appEnd, async (req, res) => {
      markToolCall(req, context);
      pinMethod(req, fail);
      try {
        await listener(req, res);
      } catch (thrown) {
        if (!res.writableEnded) fail(thrown);
      }
    });
    server.emit('connection', appEnd);

    outgoing.on('error', (cause) => fail(unanswered(cause)));
    outgoing.on('close', () => incoming ?? fail(unanswered()));
    outgoing.on('response', (response) => {
      incoming = response;
      resolve({
        status: response.statusCode ?? 0,
        headers: flattenHeaders(response.headers),
        body: response,
      });
    });
    outgoing.end(body);
  });
}

/** A call with no request comes from this machine, as on stdio. */
function socketFrom(caller: CallerRequest | undefined): MemorySocket {
  if (!caller) return new MemorySocket();
  return new MemorySocket(caller.address || UNKNOWN_ADDRESS, caller.secure || undefined);
}

function unanswered(cause?: Error): ModuleError {
  return new ModuleError('MODULE_EXECUTE_ERROR', 'The app ended the connection without a valid answer.', {
    cause,
  });
}
