import { refuseMisspelled } from '@x/core/internal';
import type { AppAdapter } from './adapter';
import { readEntries } from './bindings/read/read-entries';
import { scanBoundApp } from './bindings/scan-bound-app';
import { scanLiveApp, type ScanResult } from './scan-live-app';
import type { ScanOptions } from './scan-options';

/**
 * Turns the routes that an app has now into modules. A route that fails gives a warning, and stops no other.
 *
 * @example
 * const { modules, warnings } = scanApp(createAdapter(app), { exclude: ['^/admin'] });
 */
export function scanApp(adapter: AppAdapter, options: ScanOptions = {}): ScanResult {
  return prepareScan(adapter, options)();
}

/** Reads the bindings once, for any number of scans. */
export function prepareScan(adapter: AppAdapter, options: ScanOptions): () => ScanResult {
  refuseMisspelled(options, ['include', 'exclude', 'tags', 'readOnly', 'markedOnly', 'bindings']);
  const entries = options.bindings === undefined ? undefined : readEntries(options.bindings);
  return () => {
    const result = entries ? scanBoundApp(adapter, entries, options) : scanLiveApp(adapter, options);
    for (const warning of result.warnings) options.onWarning?.(warning);
    return result;
  };
}
