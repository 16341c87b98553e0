import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Executor, Registry } from '@x/core';
import { ProtectedResource } from './auth/protected-resource';
import { explorerRoutes } from './explorer/explorer-routes';
import type { Route } from './http/exchange';
import { throughMcpPath } from './http/through-mcp-path';
import { Service } from './mcp/service';
import { mcpPathOf } from './options/mcp-path-of';
import type { HttpOptions } from './options/server-options';
import { fetchHandler, type FetchHandler } from './routing/fetch-handler';
import { metricsRoutes } from './routing/metrics-route';
import { nodeHandler, type NodeHandler } from './routing/node-handler';
import { Router } from './routing/router';
import { rpcRoutes } from './rpc/rpc-routes';
import { SseSessions } from './transports/sse-sessions';
import { StreamableHttpRoute } from './transports/streamable-http-route';

/** What an endpoint inside another server takes. */
export interface EndpointOptions extends HttpOptions {
  /** Serve the deprecated SSE transport too, at `<path>/sse` and `<path>/messages`. */
  sse?: boolean;
}

/** What `mountMcp` gives: the tools, the way to call them, and the way to stop. */
export interface MountedMcp {
  readonly registry: Registry;
  readonly executor: Executor;
  /** Refuses new MCP requests, lets running calls finish, and ends the open streams. The app goes on serving. */
  readonly close: () => Promise<void>;
}

/** An MCP endpoint that lives inside another server. */
export interface Endpoint extends MountedMcp {
  /** The paths that it answers, the MCP path first. A segment `*` stands for a tool's name. */
  readonly paths: readonly string[];
  /** Whether a request is the endpoint's own. It is cheap enough to ask of all the host's traffic. */
  readonly handles: (method: string, pathname: string) => boolean;
  /** Answers a Node request, before or after a body parser. */
  readonly handler: NodeHandler;
  /** The same, for a framework that wraps Node's request. A `contextFactory` is given the wrapper. */
  readonly answer: (req: IncomingMessage, res: ServerResponse, hostRequest: unknown) => void;
  /** Answers a web request. */
  readonly fetch: FetchHandler;
}

const METHODS = new Set(['POST', 'GET', 'DELETE', 'OPTIONS']);

/**
 * Makes an MCP endpoint for an adapter to mount. It claims its own path and no other, and does no work
 * until the first client arrives.
 *
 * @example
 * const endpoint = createEndpoint(registry, { path: '/mcp' });
 * app.use(endpoint.handler);
 */
export function createEndpoint(source: Registry | Executor, options: EndpointOptions = {}): Endpoint {
  const service = new Service(source, options);
  const path = mcpPathOf(options);
  const base = path === '/' ? '' : path;
  const resource = new ProtectedResource(options, path, options.sse ? `${base}/sse` : undefined);
  const others = new Map<string, Route>([
    ...metricsRoutes(service, options, base),
    ...rpcRoutes(service, options, base),
    ...(options.sse ? new SseSessions(service).routes(base) : []),
    ...resource.routes(),
  ]);
  const { page, data } = explorerRoutes(service, options, [path, ...others.keys()]);
  const routes = new Map([
    ...throughMcpPath([path, new StreamableHttpRoute(service)], data),
    ...others,
    ...page,
  ]);
  const router = new Router(service, routes, resource, options);
  return {
    registry: service.executor.registry,
    executor: service.executor,
    paths: [...routes.keys()],
    handles: (method, pathname) => router.find(pathname) !== undefined && METHODS.has(method),
    handler: nodeHandler(router),
    answer: (req, res, hostRequest) => nodeHandler(router, hostRequest)(req, res),
    fetch: fetchHandler(router),
    close: () => router.close(),
  };
}
