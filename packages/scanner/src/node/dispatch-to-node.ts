import { Readable } from 'node:stream';
import { ModuleError, type CallerRequest, type Context, type ModuleContext } from '@x/core';
import type { AppRequest, AppResponse } from '../adapter';
import { markToolCall } from './context-of-node-request';
import { isExpress, memoryServerFor, type Listener } from './memory-server';
import { MemorySocket } from './memory-socket';
import { pinMethod } from './pin-method';
import { requestBytes } from './request-bytes';
import { ResponseParser } from './response-parser';
import { watchExpressLayers } from './watch-express-layers';

// Reserved for documentation: a valid address that no guard takes for local or private.
export const UNKNOWN_ADDRESS = '192.0.2.1';

/**
 * Sends a request to a Node request listener, such as an Express app, without the network. The listener is
 * called at once. It resolves when the headers are written, and the body streams.
 * An abort reaches the app as a closed connection. An Express app's functions are reported to the request's `watch`.
 *
 * @example
 * const adapter: AppAdapter = { ...routing, dispatch: (request) => dispatchToNode(app, request) };
 */
export function dispatchToNode(listener: Listener, request: AppRequest): Promise<AppResponse> {
  const { context } = request;
  const { signal, logger } = context as Context & Partial<ModuleContext>;
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const sent = requestBytes(request);
    // Never reused: a connection would carry one caller's AsyncLocalStorage values to the next.
    const socket = socketFrom(context.request);
    const parser = new ResponseParser(request.method);
    let stream: Readable | undefined;

    const fail = (reason: unknown): void => {
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- passed on as it was thrown
      reject(reason);
      socket.destroy();
    };
    const abort = (): void => {
      fail(signal.reason);
      if (!parser.isComplete) stream?.destroy(signal.reason as Error);
    };
    signal.addEventListener('abort', abort);

    const take = (bytes: Buffer): boolean => {
      const parts = parser.read(bytes);
      const { head, isComplete } = parser;
      if (!head) return true;
      if (!stream) {
        // Most answers arrive in one piece, and need no stream.
        if (!isComplete) stream = bodyStream(socket, parser);
        // A tick later, so that a loop of calls lets each finish and close.
        process.nextTick(resolve, { status: head.status, headers: head.headers, body: stream ?? parts });
      }
      let hasRoom = true;
      for (const part of parts) hasRoom = stream?.push(part) ?? true;
      if (isComplete) stream?.push(null);
      return hasRoom || isComplete;
    };
    socket.onWritten = (bytes) => {
      try {
        return parser.isComplete || take(bytes);
      } catch (cause) {
        fail(unanswered(cause));
        return true;
      }
    };
    socket.on('finish', () => socket.destroy());
    socket.on('close', () => {
      signal.removeEventListener('abort', abort);
      if (parser.isComplete) return;
      if (!stream) reject(unanswered());
      else if (parser.endsWithConnection) stream.push(null);
      else stream.destroy(Object.assign(new Error('aborted'), { code: 'ECONNRESET' }));
    });

    socket.onRequest = (req, res) => {
      markToolCall(req, context);
      pinMethod(req, fail);
      const failUnlessAnswered = (thrown: unknown): void => {
        if (!res.writableEnded) fail(thrown);
      };
      if (request.watch && isExpress(listener)) {
        watchExpressLayers(listener, req, res, request.watch, (err) => {
          if (res.writableEnded) logger?.error({ err }, 'A route failed after it had answered.');
          else fail(err);
        });
      }
      try {
        const returned = listener(req, res);
        if (returned) Promise.resolve(returned).catch(failUnlessAnswered);
      } catch (thrown) {
        failUnlessAnswered(thrown);
      }
    };
    memoryServerFor(listener).emit('connection', socket);
    socket.emit('data', sent);
  });
}

function bodyStream(socket: MemorySocket, parser: ResponseParser): Readable {
  const stream = new Readable({
    read: () => socket.resumeWriting(),
    destroy(error, done) {
      // After a whole answer, it is left to the app to close, or it would take the request for aborted.
      if (!parser.isComplete) socket.destroy();
      done(error);
    },
  });
  // A reader that comes later is still told, and without one the failure must not end the process.
  return stream.on('error', () => undefined);
}

/** A call with no request comes from this machine, as on stdio. */
function socketFrom(caller: CallerRequest | undefined): MemorySocket {
  if (!caller) return new MemorySocket();
  return new MemorySocket(caller.address || UNKNOWN_ADDRESS, caller.secure || undefined);
}

function unanswered(cause?: unknown): ModuleError {
  return new ModuleError('MODULE_EXECUTE_ERROR', 'The app ended the connection without a valid answer.', {
    cause,
  });
}
