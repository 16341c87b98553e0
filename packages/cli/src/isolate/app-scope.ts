import { AsyncLocalStorage } from 'node:async_hooks';
import { syncBuiltinESMExports } from 'node:module';
import type { Module } from '@x/core';
import type { AppAdapter } from '@x/scanner';

const current = new AsyncLocalStorage<AppScope>();
let isInstalled = false;

/**
 * Gives one of several apps its own `process.env` and `process.cwd()`. Without it the second app would find
 * the first one's `DATABASE_URL` already set, and use it. Node has one of each per process, so both are replaced.
 */
export class AppScope {
  /** What the app has set, or with nothing for a value, deleted. */
  readonly variables = new Map<string, string | undefined>();
  folder: string | undefined;

  constructor() {
    if (isInstalled) return;
    isInstalled = true;
    const cwd = process.cwd.bind(process);
    process.cwd = () => current.getStore()?.folder ?? cwd();
    process.env = scoped(process.env);
    syncBuiltinESMExports();
  }

  /** Whatever the work starts stays in the scope, timers and promises included. */
  run<Result>(work: () => Result): Result {
    return current.run(this, work);
  }

  /** The adapter, with every way into the app leading through this scope. */
  around(adapter: AppAdapter): AppAdapter {
    const entered =
      (execute: Module['execute']): Module['execute'] =>
      (inputs, context) =>
        this.run(() => execute(inputs, context));
    return {
      framework: adapter.framework,
      precedence: adapter.precedence,
      watchesCalls: adapter.watchesCalls ?? false,
      revision: () => adapter.revision(),
      listRoutes: (options) => this.run(() => adapter.listRoutes(options)),
      listModules: () =>
        (adapter.listModules?.() ?? []).map((each) => ({ ...each, execute: entered(each.execute) })),
      methodOf(className, method) {
        const execute = adapter.methodOf?.(className, method);
        return execute && entered(execute);
      },
      syntaxesOf: (route) => adapter.syntaxesOf?.(route) ?? {},
      dispatch: (request) => this.run(() => adapter.dispatch(request)),
    } satisfies Required<AppAdapter>;
  }
}

function scoped(shared: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const read = (name: string | symbol): string | undefined => {
    const own = current.getStore()?.variables;
    return typeof name === 'string' && own?.has(name) ? own.get(name) : shared[name as string];
  };
  const write = (name: string | symbol, value: string | undefined): boolean => {
    const own = current.getStore()?.variables;
    if (own) return Boolean(own.set(String(name), value));
    return value === undefined ? Reflect.deleteProperty(shared, name) : Reflect.set(shared, name, value);
  };
  const isSet = (name: string | symbol): boolean => typeof read(name) === 'string';
  return new Proxy<NodeJS.ProcessEnv>(
    {},
    {
      get: (_env, name) => read(name),
      set: (_env, name, value) => write(name, String(value)),
      defineProperty: (_env, name, { value }) => write(name, String(value)),
      deleteProperty: (_env, name) => write(name, undefined),
      has: (_env, name) => isSet(name),
      ownKeys: () =>
        [...new Set([...Object.keys(shared), ...(current.getStore()?.variables.keys() ?? [])])].filter(isSet),
      getOwnPropertyDescriptor: (_env, name) =>
        isSet(name) ? { value: read(name), writable: true, enumerable: true, configurable: true } : undefined,
    },
  );
}
