import { Registry, type Module } from '@x/core';
import type { AppAdapter } from './adapter';
import { followApp } from './follow-app';
import type { ScanOptions } from './scan-options';

/** What goes into an app's registry. */
export interface AppRegistryOptions extends ScanOptions {
  /** Hand-written modules to serve beside the app's own. */
  modules?: Iterable<Module>;
}

/**
 * The heart of an adapter's `mountMcp`: a registry that keeps up with an app's routes.
 *
 * @example
 * const endpoint = createEndpoint(registryOf(createAdapter(app), options), options);
 */
export function registryOf(adapter: AppAdapter, options: AppRegistryOptions = {}): Registry {
  return new Registry(options.modules).follow(followApp(adapter, options));
}
