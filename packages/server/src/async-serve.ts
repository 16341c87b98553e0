import type { Executor, Registry } from '@x/core';
import { ProtectedResource } from './auth/protected-resource';
import { explorerRoutes } from './explorer/explorer-routes';
import type { Route } from './http/exchange';
import { invalidOption } from './invalid-option';
import { Service } from './mcp/service';
import { mcpPathOf } from './options/mcp-path-of';
import type { HttpOptions } from './options/server-options';
import { healthRoute } from './routing/health-route';
import { metricsRoutes } from './routing/metrics-route';
import { nodeHandler, type NodeHandler } from './routing/node-handler';
import { Router } from './routing/router';
import { rpcRoutes } from './rpc/rpc-routes';
import { SseSessions } from './transports/sse-sessions';
import { StreamableHttpRoute } from './transports/streamable-http-route';

/** A whole MCP server, short of listening. */
export interface ServerHandler {
  /** Answers `/mcp`, `/health`, `/sse` and `/messages`. Any other path goes to `next`, or is a 404. */
  readonly handler: NodeHandler;
  /** Refuses new requests, lets running calls finish, and ends the open streams. */
  readonly close: () => Promise<void>;
}

/**
 * Makes an MCP server for a Node server of your own to run.
 *
 * @example
 * const { handler, close } = await asyncServe(registry);
 * https.createServer({ key, cert }, handler).listen(8443);
 */
// eslint-disable-next-line @typescript-eslint/require-await -- a wrong option has to reject, not throw
export async function asyncServe(
  source: Registry | Executor,
  options: HttpOptions = {},
): Promise<ServerHandler> {
  const service = new Service(source, options);
  const path = mcpPathOf(options);
  const resource = new ProtectedResource(options, path, '/sse');
  const routes = new Map<string, Route>([
    ['/health', healthRoute(service)],
    ...metricsRoutes(service, options),
    ...rpcRoutes(service, options),
    ...new SseSessions(service).routes(''),
    ...resource.routes(),
  ]);
  if (routes.has(path)) throw invalidOption(`path cannot be ${path}, which the server answers already.`);
  routes.set(path, new StreamableHttpRoute(service));
  const { page, data } = explorerRoutes(service, options, routes.keys());
  const router = new Router(service, new Map([...routes, ...page, ...data]), resource, options);
  return { handler: nodeHandler(router), close: () => router.close() };
}
