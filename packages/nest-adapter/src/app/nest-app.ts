import { ModuleError } from '@x/core';

/** What `NestFactory.create()` gives, on Nest 11 or 12. */
export interface NestApp {
  getHttpAdapter(): unknown;
  init(): Promise<unknown>;
}

export function assertNestApp(app: unknown): asserts app is NestApp {
  const given = Object(app) as Record<string, unknown>;
  if (typeof given.getHttpAdapter === 'function' && given.container) return;
  throw new ModuleError(
    'CONFIG_INVALID',
    `Expected the Nest app that NestFactory.create() resolves to, but got ${describe(app)}.`,
  );
}

function describe(app: unknown): string {
  if (app === undefined || app === null) return String(app);
  const given = Object(app) as Record<string, unknown>;
  if (typeof given.then === 'function') return 'a promise. Await it first';
  if (given.container) return 'a Nest context or microservice, which has no HTTP routes';
  if (typeof app === 'function') return 'a function, such as a module class or an Express app';
  return `another ${typeof app}`;
}
