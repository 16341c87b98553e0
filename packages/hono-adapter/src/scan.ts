import { createLogger, type Module } from '@x/core';
import { scanApp, type ScanOptions } from '@x/scanner';
import { createAdapter } from './create-adapter';
import type { HonoApp } from './hono-app';
import { logWarnings } from './log-warnings';

/**
 * Makes a module of each route that the app has now. No route is run.
 *
 * @example
 * await serve(new Registry(await scan(app, { include: ['^/api'] })));
 */
export function scan(app: HonoApp, options: ScanOptions = {}): Promise<Module[]> {
  const { onWarning = logWarnings(createLogger()) } = options;
  return Promise.resolve().then(() => scanApp(createAdapter(app), { ...options, onWarning }).modules);
}
