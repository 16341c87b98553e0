import { registryOf, warningListener, type AppRegistryOptions } from '@x/scanner';
import { createEndpoint, type EndpointOptions, type MountedMcp } from '@x/server';
import { createAdapter } from './create-adapter';
import type { ExpressApp } from './express-app';
import { attachEndpoint } from './mount/attach-endpoint';
import { serveMetadataAbove } from './mount/serve-metadata-above';

/** Which routes become tools, and how they are served. */
export interface MountOptions extends AppRegistryOptions, EndpointOptions {}

/**
 * Serves an app's routes as MCP tools at `/mcp`, also those that are added later. Middleware above this
 * call runs for the endpoint; a 404 handler or a fallback page above it does not.
 *
 * @example
 * app.use('/mcp', requireToken);
 * const mcp = mountMcp(app, { exclude: ['^/admin'] });
 */
export function mountMcp(app: ExpressApp, options: MountOptions = {}): MountedMcp {
  const registry = registryOf(createAdapter(app), options);
  const endpoint = createEndpoint(registry, options);
  attachEndpoint(app, endpoint, warningListener(options));
  serveMetadataAbove(app, endpoint);
  return { registry, executor: endpoint.executor, close: endpoint.close };
}
