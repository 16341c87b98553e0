import type { Executor, Registry } from '@x/core';
import type { HttpAdapter } from './app/container';
import type { NestApp } from './app/nest-app';
import { stageOf } from './app/private-app-fields';
import { createAdapter } from './create-adapter';
import { endpointFor } from './mount/endpoint-for';
import { mountEndpoint } from './mount/mount-endpoint';
import type { MountOptions } from './mount/mount-options';

/** An endpoint inside an app. */
export interface MountedMcp {
  readonly registry: Registry;
  readonly executor: Executor;
  /** Refuses new requests, lets running calls finish, and ends the open streams. `app.close()` does so too. */
  readonly close: () => Promise<void>;
}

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
  const endpoint = endpointFor(createAdapter(app), options);
  mountEndpoint(endpoint, app.getHttpAdapter() as HttpAdapter, stageOf(app));
  const { registry, executor, close } = endpoint;
  return { registry, executor, close };
}
