import type { IncomingMessage } from 'node:http';
import type { Context } from '@x/core';
import { contextOfNodeRequest } from '@x/scanner';

/**
 * The context for calls made while answering a request, as `@Req()` gives it on Express or Fastify. In a tool
 * call it is that call's own. Otherwise it holds the request's headers and address.
 *
 * @example
 * await this.executor.call('tasks.list', {}, contextOf(request));
 */
export function contextOf(request: IncomingMessage | { raw: IncomingMessage }): Context {
  return contextOfNodeRequest('rawHeaders' in request ? request : request.raw);
}
