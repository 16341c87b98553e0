import type { Module } from '@x/core';
import type { AppAdapter } from './adapter';
import { scanApp } from './scan-app';
import type { ScanOptions } from './scan-options';
import { warningListener } from './warning-listener';

/**
 * The heart of an adapter's `scan`: the modules that an app has now. Warnings go to `onWarning`, or to the log.
 *
 * @example
 * const scan = async (app: App, options?: ScanOptions) => modulesOf(createAdapter(app), options);
 */
export function modulesOf(adapter: AppAdapter, options: ScanOptions = {}): Promise<Module[]> {
  return new Promise((resolve) =>
    resolve(scanApp(adapter, { ...options, onWarning: warningListener(options) }).modules),
  );
}
