import { ModuleError } from '@x/core';
import type { Container } from './container';

// To inject `ModuleRef` takes an import of @nestjs/core, and in a workspace that can be another copy than the
// app's. But Nest calls a factory as a method of its provider, which knows its module and so the container.

/** A `useFactory` that gives the container of the app which runs it. */
export function containerOfFactory(this: { host?: { container?: Container } } | undefined): Container {
  const container = this?.host?.container;
  if (container) return container;
  throw new ModuleError('CONFIG_INVALID', 'McpModule does not know this version of Nest. Use mountMcp(app).');
}
