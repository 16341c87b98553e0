import 'reflect-metadata';
import { join } from 'node:path';
import { Executor, Registry } from '@x/core';

const loaderIn = (folder) => (id) => require(require.resolve(id, { paths: [folder] }));

export const current = loaderIn(__dirname);
export const previous = loaderIn(join(__dirname, '../../../versions/previous-majors'));

const SILENT = { debug() {}, info() {}, warn() {}, error() {} };

/** Scans an app, and gives a function that calls its tools. */
export async function callerOf(scan, app, options = {}) {
  const modules = await scan(app, { onWarning() {}, ...options });
  const executor = new Executor(new Registry(modules), { logger: SILENT });
  return (id, inputs = {}, context?) => executor.call(id, inputs, context);
}

/** A Nest app with one controller, not yet initialised. */
export function nestApp(load, controller, adapter = new (load('@nestjs/platform-express').ExpressAdapter)()) {
  @(load('@nestjs/common').Module({ controllers: [controller] }))
  class AppModule {}
  return load('@nestjs/core').NestFactory.create(AppModule, adapter, { logger: false, abortOnError: false });
}
