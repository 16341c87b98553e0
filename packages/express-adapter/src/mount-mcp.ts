import { Registry, type Executor, type Module } from '@x/core';
import { followApp, type ScanOptions, type ScanWarning } from '@x/scanner';
import { createEndpoint, type Endpoint, type EndpointOptions } from '@x/server';
import { createAdapter } from './create-adapter';
import type { ExpressApp } from './express-app';
import { logWarning } from './log-warning';
import { attachEndpoint } from './mount/attach-endpoint';

export interface MountOptions extends ScanOptions, EndpointOptions {
  /** Hand-written modules to serve beside the routes. */
  modules?: Iterable<Module>;
}

export interface MountedMcp {
  readonly registry: Registry;
  readonly executor: Executor;
  /** Refuses new MCP requests, lets running calls finish, and ends the open streams. */
  readonly close: () => Promise<void>;
}

/**
 * Serves an app's routes as MCP tools at `/mcp`, also those that are added later. Middleware above this
 * call runs for the endpoint; a 404 handler or a fallback page above it does not.
 *
 * @example
 * app.use('/mcp', requireToken);
 * const mcp = mountMcp(app, { exclude: ['^/admin'] });
 */
export function mountMcp(app: ExpressApp, options: MountOptions = {}): MountedMcp {
  const { onWarning = (warning: ScanWarning) => logWarning(endpoint.executor.logger, warning) } = options;
  const routes = followApp(createAdapter(app), { ...options, onWarning });
  const endpoint: Endpoint = createEndpoint(new Registry(options.modules).follow(routes), options);
  attachEndpoint(app, endpoint, onWarning);
  const { registry, executor, close } = endpoint;
  return { registry, executor, close };
}
