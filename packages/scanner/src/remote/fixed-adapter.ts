import { ModuleError } from '@x/core';
import type { AppAdapter, RouteTable } from '../adapter';

const NO_URL = 'The app is not loaded, so it cannot be called. Start it, and say where with --url.';

/**
 * An adapter for routes that were found without running the app. They can be looked at, and `remoteAdapter`
 * makes them callable.
 *
 * @example
 * scanApp(remoteAdapter(fixedAdapter('express', { routes }), { url: 'http://localhost:3000' }));
 */
export function fixedAdapter(
  framework: string,
  table: RouteTable,
  precedence: AppAdapter['precedence'] = 'order',
): AppAdapter {
  return {
    framework,
    precedence,
    listRoutes: () => table,
    revision: () => 0,
    dispatch: () => Promise.reject(new ModuleError('CONFIG_INVALID', NO_URL)),
  };
}
