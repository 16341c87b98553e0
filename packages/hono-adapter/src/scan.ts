import type { Module } from '@x/core';
import { scanApp, warningListener, type ScanOptions } from '@x/scanner';
import { createAdapter } from './create-adapter';
import type { HonoApp } from './hono-app';

/**
 * Makes a module of each route that the app has now. No route is run.
 *
 * @example
 * await serve(new Registry(await scan(app, { include: ['^/api'] })));
 */
// eslint-disable-next-line @typescript-eslint/require-await -- bad input has to reject, not throw
export async function scan(app: HonoApp, options: ScanOptions = {}): Promise<Module[]> {
  return scanApp(createAdapter(app), { ...options, onWarning: warningListener(options) }).modules;
}
