import { registryOf } from '@x/scanner';
import { createEndpoint, type MountedMcp } from '@x/server';
import type { HttpAdapter } from './app/container';
import type { NestApp } from './app/nest-app';
import { stageOf } from './app/private-app-fields';
import { createAdapter } from './create-adapter';
import { mountEndpoint } from './mount/mount-endpoint';
import type { MountOptions } from './mount/mount-options';

/**
 * Serves the app's routes and `@Tool()` methods at `/mcp`, whatever its prefix and versioning. It can be
 * called before or after `app.listen()`.
 *
 * @example
 * const app = await NestFactory.create(AppModule);
 * mountMcp(app, { exclude: ['^/admin'] });
 * await app.listen(3000);
 */
export function mountMcp(app: NestApp, options: MountOptions = {}): MountedMcp {
  const endpoint = createEndpoint(registryOf(createAdapter(app), options), options);
  mountEndpoint(endpoint, app.getHttpAdapter() as HttpAdapter, stageOf(app));
  const { registry, executor, close } = endpoint;
  return { registry, executor, close };
}
