import type { IncomingMessage } from 'node:http';
import type { Context } from '@x/core';
import { contextOfNodeRequest } from '@x/scanner';
import { applyContextFactory, type ContextFactory } from '@x/server';

/**
 * The context for calls made while answering a request. In a tool call it is that call's own, so the trace
 * id, call chain and progress carry on. Otherwise it holds the request's headers and address.
 * A `contextFactory`, the same as `mountMcp` takes, adds the app's user as the identity.
 *
 * @example
 * app.get('/summary', async (req, res) => res.json(await mcp.executor.call('tasks.list', {}, contextOf(req))));
 */
export function contextOf<Request extends IncomingMessage>(
  request: Request,
  contextFactory?: ContextFactory<Request>,
): Context {
  return applyContextFactory(contextOfNodeRequest(request), contextFactory, request);
}
