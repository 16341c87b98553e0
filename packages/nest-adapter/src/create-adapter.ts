import type { AppAdapter } from '@x/scanner';
import { assertNestApp, type NestApp } from './app/nest-app';
import { platformOf } from './app/platform-of';
import { containerOf } from './app/private-app-fields';
import { sharedInit } from './app/shared-init';
import { containerAdapter } from './container-adapter';

/**
 * How to list a Nest app's routes and send it requests, for use with `@x/scanner`. Listing leaves the app as
 * it is. The first call initialises it, unless that has been done.
 *
 * @example
 * const { modules, warnings } = scanApp(createAdapter(await NestFactory.create(AppModule)));
 */
export function createAdapter(app: NestApp): AppAdapter {
  assertNestApp(app);
  const container = containerOf(app);
  // An unknown platform should fail here, not at the first call.
  platformOf(container.getHttpAdapterRef());
  return containerAdapter(container, sharedInit(app));
}
