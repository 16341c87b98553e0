import type { Module } from '@x/core';
import { modulesOf, type ScanOptions } from '@x/scanner';
import { createAdapter } from './create-adapter';
import type { HonoApp } from './hono-app';

/**
 * Makes a module of each route that the app has now. No route is run.
 *
 * @example
 * await serve(new Registry(await scan(app, { include: ['^/api'] })));
 */
export async function scan(app: HonoApp, options: ScanOptions = {}): Promise<Module[]> {
  return modulesOf(createAdapter(app), options);
}
