import { createLogger, Registry, type Executor, type Module } from '@x/core';
import { followApp, type ScanOptions } from '@x/scanner';
import { createEndpoint, type EndpointOptions } from '@x/server';
import { createAdapter } from '../create-adapter';
import type { HonoApp } from '../hono-app';
import { logWarnings } from '../log-warnings';
import { attachEndpoint } from './attach-endpoint';

/** Which routes become tools, and how they are served. */
export interface MountOptions extends ScanOptions, EndpointOptions {
  /** Served beside the app's routes. */
  modules?: Iterable<Module>;
}

/** A mounted endpoint. */
export interface MountedMcp {
  readonly registry: Registry;
  readonly executor: Executor;
  /** Refuses new MCP requests and lets running calls finish. The app goes on serving. */
  readonly close: () => Promise<void>;
}

/**
 * Serves the app's routes as MCP tools at `/mcp`, also those that are added later.
 * Middleware that the app already has runs for the endpoint too.
 *
 * @example
 * app.use('/mcp', bearerAuth({ token }));
 * mountMcp(app, { exclude: ['^/admin'] });
 */
export function mountMcp(app: HonoApp, options: MountOptions = {}): MountedMcp {
  const { modules, onWarning = logWarnings(options.logger ?? createLogger(options.logLevel)) } = options;
  const registry = new Registry(modules).follow(followApp(createAdapter(app), { ...options, onWarning }));
  const endpoint = createEndpoint(registry, options);
  attachEndpoint(app, endpoint);
  return { registry, executor: endpoint.executor, close: endpoint.close };
}
