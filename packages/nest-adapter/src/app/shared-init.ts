import { ModuleError } from '@x/core';
import type { NestApp } from './nest-app';
import { stageOf } from './private-app-fields';

// Nest does not guard `init()` against a second caller while the first is under way: every route and
// lifecycle hook would be run twice. So the app's method is replaced by one that lets callers share a run.

// A registered symbol, as the app and the command line may each have their own copy of this package.
const SHARED = Symbol.for('x-scan.nest.init');

type Start = () => Promise<unknown>;

/** Gives a function that waits until the app is initialised, and initialises it if nobody has begun to. */
export function sharedInit(app: NestApp & { [SHARED]?: { start: Start } }): Start {
  const known = app[SHARED];
  if (known) return known.start;

  const init = (Object.getOwnPropertyDescriptor(app, 'init')?.value ??
    Reflect.get(Object.getPrototypeOf(app) as object, 'init')) as Start;
  let latest: Promise<unknown> | undefined;
  let running = false;
  function sharing(this: unknown): Promise<unknown> {
    if (latest && running) return latest;
    running = true;
    return (latest = init.call(this).finally(() => (running = false)));
  }
  const start = async (): Promise<unknown> => {
    const stage = stageOf(app);
    if (stage === 'started') return app;
    if (stage === 'starting' && !latest) throw notStarted();
    return latest ?? app.init();
  };
  // The app is a proxy: it ignores assignments, and looks its methods up by name when they are called.
  Object.defineProperty(app, 'init', { value: sharing, configurable: true, writable: true });
  Object.defineProperty(app, SHARED, { value: { start } });
  return start;
}

export function notStarted(): ModuleError {
  return new ModuleError(
    'MODULE_EXECUTE_ERROR',
    'The Nest app is still starting, or failed to start, so its routes cannot be called.',
    { retryable: true },
  );
}
