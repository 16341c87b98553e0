import { registryOf, type AppRegistryOptions } from '@x/scanner';
import { createEndpoint, type EndpointOptions, type MountedMcp } from '@x/server';
import { createAdapter } from '../create-adapter';
import type { HonoApp } from '../hono-app';
import { attachEndpoint } from './attach-endpoint';

/** Which routes become tools, and how they are served. */
export interface MountOptions extends AppRegistryOptions, EndpointOptions {}

/**
 * Serves the app's routes as MCP tools at `/mcp`, also those that are added later.
 * Middleware that the app already has runs for the endpoint too.
 *
 * @example
 * app.use('/mcp', bearerAuth({ token }));
 * mountMcp(app, { exclude: ['^/admin'] });
 */
export function mountMcp(app: HonoApp, options: MountOptions = {}): MountedMcp {
  const registry = registryOf(createAdapter(app), options);
  const endpoint = createEndpoint(registry, options);
  attachEndpoint(app, endpoint);
  return { registry, executor: endpoint.executor, close: endpoint.close };
}
