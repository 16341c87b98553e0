import type { Module } from '@x/core';
import { modulesOf, type ScanOptions } from '@x/scanner';
import { createAdapter } from './create-adapter';
import type { ExpressApp } from './express-app';

/**
 * Turns the routes that an app has now into modules. It runs none of them.
 *
 * @example
 * await serve(new Registry(await scan(app, { include: ['^/api'] })));
 */
export async function scan(app: ExpressApp, options: ScanOptions = {}): Promise<Module[]> {
  return modulesOf(createAdapter(app), options);
}
