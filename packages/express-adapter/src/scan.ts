import { createLogger, type Module } from '@x/core';
import { scanApp, type ScanOptions, type ScanWarning } from '@x/scanner';
import { createAdapter } from './create-adapter';
import type { ExpressApp } from './express-app';
import { logWarning } from './log-warning';

/**
 * Turns the routes that an app has now into modules. It runs none of them.
 *
 * @example
 * await serve(new Registry(await scan(app, { include: ['^/api'] })));
 */
export function scan(app: ExpressApp, options: ScanOptions = {}): Promise<Module[]> {
  const { onWarning = (warning: ScanWarning) => logWarning(createLogger(), warning) } = options;
  return new Promise((resolve) => resolve(scanApp(createAdapter(app), { ...options, onWarning }).modules));
}
