import type { Module } from '@x/core';
import { scanApp, warningListener, type ScanOptions } from '@x/scanner';
import { createAdapter } from './create-adapter';
import type { ExpressApp } from './express-app';

/**
 * Turns the routes that an app has now into modules. It runs none of them.
 *
 * @example
 * await serve(new Registry(await scan(app, { include: ['^/api'] })));
 */
// eslint-disable-next-line @typescript-eslint/require-await -- bad input has to reject, not throw
export async function scan(app: ExpressApp, options: ScanOptions = {}): Promise<Module[]> {
  return scanApp(createAdapter(app), { ...options, onWarning: warningListener(options) }).modules;
}
