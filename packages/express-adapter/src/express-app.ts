import { ModuleError } from '@x/core';

/** The part of an Express app that shows in types. It is spelled out so that any Express 4 or 5 fits. */
export interface ExpressApp {
  use(...parameters: never[]): unknown;
  set(setting: string, value: unknown): unknown;
}

/** The test that Express itself applies to a sub-app. */
export function isExpressApp(value: unknown): value is ExpressApp {
  return typeof value === 'function' && 'handle' in value && 'set' in value && 'settings' in value;
}

export function assertExpressApp(app: unknown): void {
  if (!isExpressApp(app)) {
    throw new TypeError(`Expected an Express app, as made by express(), but got ${describe(app)}.`);
  }
  // An app does not tell its version, but Express 4 dropped `configure()` and added `route()`.
  if ('configure' in app && typeof Reflect.get(app, 'route') !== 'function') {
    throw new ModuleError(
      'CONFIG_INVALID',
      'x-scan supports Express 4 and 5, and this app runs on an older one, whose routes it cannot read. Upgrade express.',
    );
  }
}

function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'function') {
    if ('stack' in value) return 'a router. Mount it on an app, and pass that';
    return 'Router' in value ? 'express itself. Call it first' : 'another kind of function';
  }
  if (typeof value !== 'object') return `a ${typeof value}`;
  if ('then' in value) return 'a promise. Await it first';
  if ('closeAllConnections' in value) return 'a server. Pass the app that it serves';
  return 'default' in value ? 'a module. Pass its default export' : 'another kind of object';
}
