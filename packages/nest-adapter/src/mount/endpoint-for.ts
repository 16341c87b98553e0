import { Registry } from '@x/core';
import { followApp, type AppAdapter } from '@x/scanner';
import { createEndpoint, type Endpoint } from '@x/server';
import { nestRequestOf } from './mount-on-fastify';
import type { MountOptions } from './mount-options';

/** An endpoint, not yet mounted, whose tools follow an app. */
export function endpointFor(adapter: AppAdapter, options: MountOptions): Endpoint {
  const registry = new Registry(options.modules).follow(followApp(adapter, options));
  const { contextFactory } = options;
  return createEndpoint(registry, {
    ...options,
    contextFactory: contextFactory && ((req) => contextFactory(nestRequestOf(req) as never)),
  });
}
