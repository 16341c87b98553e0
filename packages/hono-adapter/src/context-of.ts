import type { TLSSocket } from 'node:tls';
import { createContext, type CallerRequest, type Context } from '@x/core';
import { applyContextFactory, type ContextFactory } from '@x/server';
import { callOf, incomingOf } from './dispatch/bindings';
import type { HonoContext } from './hono-app';

const CONTEXT = Symbol.for('x-scan.context');

/**
 * The context for calls made while answering a request. In a tool call it is that call's own, so the trace
 * id, call chain and progress carry on. Otherwise it holds the request's headers, address and bindings.
 * A `contextFactory`, the same as `mountMcp` takes, adds the app's user as the identity.
 *
 * @example
 * app.get('/summary', async (c) => c.json(await mcp.executor.call('tasks.list', {}, contextOf(c))));
 */
export function contextOf<C extends HonoContext>(c: C, contextFactory?: ContextFactory<C>): Context {
  const holder: HonoContext & { [CONTEXT]?: Context } = c;
  const context =
    callOf(c) ?? (holder[CONTEXT] ??= createContext({ request: callerOf(c), signal: c.req.raw.signal }));
  return applyContextFactory(context, contextFactory, c);
}

export function callerOf(c: HonoContext): CallerRequest {
  const { url, headers } = c.req.raw;
  const { host, protocol } = new URL(url);
  // Node takes the socket off a request whose stream was destroyed.
  const socket = incomingOf(c.env)?.socket as Partial<TLSSocket> | null | undefined;
  return {
    headers: { host, ...Object.fromEntries(headers) },
    address: socket?.remoteAddress,
    secure: protocol === 'https:',
    platform: { env: c.env, executionContext: executionContextOf(c) },
  };
}

function executionContextOf(c: HonoContext): unknown {
  // Hono's getter throws on a runtime that has none, as Node is, and a stack trace for each request is costly.
  const { stackTraceLimit } = Error;
  Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    return c.executionCtx;
  } catch {
    return undefined;
  } finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}
