import type { Module } from '@x/core';
import { modulesOf, type ScanOptions } from '@x/scanner';
import type { NestApp } from './app/nest-app';
import { createAdapter } from './create-adapter';

/**
 * The app's routes and `@Tool()` methods as modules. It does not initialise the app: the first call does,
 * unless that has been done by then.
 *
 * @example
 * const modules = await scan(app, { include: ['^/api'] });
 */
export async function scan(app: NestApp, options: ScanOptions = {}): Promise<Module[]> {
  return modulesOf(createAdapter(app), options);
}
