import type { Module, ModuleSource } from '@x/core';
import type { AppAdapter, ScanWarning } from './adapter';
import { prepareScan } from './scan-app';
import type { ScanOptions } from './scan-options';
import { routeFilter } from './selection/route-filter';
import { warningListener } from './warning-listener';

/**
 * An app's modules for a registry to follow. The app is scanned when they are first wanted, and again
 * whenever it has gained a route.
 *
 * @example
 * const registry = new Registry().follow(followApp(createAdapter(app)));
 */
export function followApp(adapter: AppAdapter, options: ScanOptions = {}): ModuleSource {
  // A bad pattern or binding file should fail at start-up, not at the first call.
  routeFilter(options);

  const tell = warningListener(options);
  const heard = new Set<string>();
  const onWarning = (warning: ScanWarning): void => {
    const key = JSON.stringify(warning);
    if (!heard.has(key)) tell(warning);
    heard.add(key);
  };

  const scan = prepareScan(adapter, { ...options, onWarning });
  let scanned: { revision: unknown; modules: readonly Module[] } | undefined;
  return {
    current() {
      const revision = adapter.revision();
      if (!scanned || scanned.revision !== revision) {
        scanned = { revision, modules: scan().modules };
      }
      return scanned.modules;
    },
  };
}
