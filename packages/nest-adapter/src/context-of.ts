import type { IncomingMessage } from 'node:http';
import type { Context } from '@x/core';
import { contextOfNodeRequest } from '@x/scanner';
import { applyContextFactory, type ContextFactory } from '@x/server';

type NestRequest = IncomingMessage | { raw: IncomingMessage };

/**
 * The context for calls made while answering a request, as `@Req()` gives it on Express or Fastify. In a tool
 * call it is that call's own. Otherwise it holds the request's headers and address.
 * A `contextFactory`, the same as `mountMcp` takes, adds the app's user as the identity.
 *
 * @example
 * await this.executor.call('tasks.list', {}, contextOf(request));
 */
export function contextOf<Request extends NestRequest>(
  request: Request,
  contextFactory?: ContextFactory<Request>,
): Context {
  return applyContextFactory(contextOfNodeRequest(rawOf(request)), contextFactory, request);
}

function rawOf(request: NestRequest): IncomingMessage {
  return 'rawHeaders' in request ? request : request.raw;
}
