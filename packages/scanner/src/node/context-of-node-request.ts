import type { IncomingMessage, ServerResponse } from 'node:http';
import type { TLSSocket } from 'node:tls';
import { createContext, type CallerRequest, type Context } from '@x/core';
import { flattenHeaders } from './flatten-headers';

// Registered symbols, as the app and the command line may each have their own copy of this package.
const CALL = Symbol.for('x-scan.call');
const CONTEXT = Symbol.for('x-scan.context');

type NodeRequest = IncomingMessage & { [CALL]?: Context; [CONTEXT]?: Context; res?: ServerResponse };

/** Records that a request stands for a tool call. Nothing that a client sends can set this. */
export function markToolCall(req: IncomingMessage, context: Context): void {
  Object.defineProperty(req, CALL, { value: context });
}

/**
 * Whether a request is a tool call, and did not come over the network.
 *
 * @example
 * app.use((req, res, next) => (isToolCall(req) ? next() : logRequest(req, res, next)));
 */
export function isToolCall(req: IncomingMessage): boolean {
  return CALL in req;
}

/**
 * The context for calls made while answering a request. In a tool call it is that call's own, so the trace
 * id, call chain and progress carry on. Otherwise it holds the request's headers and address, and its signal
 * aborts if the client leaves. That takes the response, which Express keeps on the request.
 *
 * @example
 * await executor.call('api.tasks.list', {}, contextOfNodeRequest(req));
 */
export function contextOfNodeRequest(req: IncomingMessage, res?: ServerResponse): Context {
  const request: NodeRequest = req;
  const known = request[CALL] ?? request[CONTEXT];
  if (known) return known;
  const context = createContext({ request: callerOf(req), signal: whenAbandoned(res ?? request.res) });
  Object.defineProperty(req, CONTEXT, { value: context });
  return context;
}

function callerOf(req: IncomingMessage): CallerRequest {
  const { ':authority': authority, ...headers } = flattenHeaders(req.headers);
  // Node takes the socket off a request whose stream was destroyed.
  const socket = req.socket as Partial<TLSSocket> | null;
  return {
    headers: authority ? { host: authority, ...headers } : headers,
    address: socket?.remoteAddress,
    secure: socket?.encrypted === true,
  };
}

/** Aborts if the client leaves before it has its answer. Work that outlasts the answer goes on. */
function whenAbandoned(res: ServerResponse | undefined): AbortSignal {
  const controller = new AbortController();
  const abortIfUnanswered = (): void => {
    if (!res?.writableEnded) controller.abort();
  };
  if (res?.destroyed) abortIfUnanswered();
  else res?.once('close', abortIfUnanswered);
  return controller.signal;
}
