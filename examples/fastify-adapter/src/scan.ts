import type { Module } from '@x/core';
import { modulesOf, type ScanOptions } from '@x/scanner';
import type { FastifyInstance } from 'fastify';
import { createAdapter } from './create-adapter';

/** Turns an app's routes into modules. It readies the app, as plugins add their routes only then. */
export async function scan(app: FastifyInstance, options?: ScanOptions): Promise<Module[]> {
  const adapter = createAdapter(app);
  await app.ready();
  return modulesOf(adapter, options);
}
