import { setTimeout as sleep } from 'node:timers/promises';
import { AppRun } from '../contain/app-run';
import { waitingTime } from '../contain/waiting-time';
import { connectionErrorIn } from '../contain/watch-connections';

const PATIENCE_MS = 2000;
const PATIENCE_AFTER_REFUSAL_MS = 400;

interface Provider {
  name?: { toString(): string };
  metatype: (...dependencies: unknown[]) => unknown;
  inject?: unknown[] | null;
}

export interface NestInjector {
  instantiateClass: (
    this: NestInjector,
    dependencies: unknown[],
    provider: Provider,
    ...rest: unknown[]
  ) => Promise<unknown>;
}

/** Takes any call and has any property, so that what depends on a connection can still be constructed. */
const STAND_IN: object = new Proxy(function standIn() {}, {
  get(target, key): unknown {
    if (key === Symbol.toPrimitive) return () => '';
    if (key === Symbol.iterator) return () => [].values();
    if (key === 'prototype') return Reflect.get(target, key);
    return key === 'then' || typeof key === 'symbol' ? undefined : STAND_IN;
  },
  set: () => true,
  apply: () => STAND_IN,
  construct: () => STAND_IN,
});

/**
 * In a scan, gives a stand-in for each factory provider that cannot reach its service, so that the rest of
 * `main.ts` runs with its real configuration. Nest's public `preview` mode makes no providers at all, which
 * breaks `app.get(ConfigService)`, so this wraps the private `Injector.instantiateClass`.
 */
export function allowStandIns(injector: NestInjector): void {
  const { instantiateClass } = injector;
  const guarded = new WeakSet<Provider>();

  injector.instantiateClass = function (dependencies, provider, ...rest) {
    const run = AppRun.current();
    if (run?.options.purpose === 'scan' && provider.inject && !guarded.has(provider)) {
      guarded.add(provider);
      const factory = provider.metatype;
      const name = provider.name?.toString() ?? 'a provider';
      provider.metatype = (...injected) => makeOrStandIn(run, name, injected, factory);
    }
    return instantiateClass.call(this, dependencies, provider, ...rest);
  };
}

async function makeOrStandIn(run: AppRun, name: string, injected: unknown[], factory: Provider['metatype']) {
  const attempt = { over: false };
  try {
    const made = await Promise.race([factory(...injected), giveUp(run, attempt)]);
    if (attempt.over) run.standIns.push(name);
    return made;
  } catch (error) {
    if (injected.includes(STAND_IN)) return STAND_IN;
    const connectionError = connectionErrorIn(error);
    if (connectionError === undefined) throw error;
    run.connectionError = connectionError;
    run.standIns.push(name);
    return STAND_IN;
  } finally {
    attempt.over = true;
  }
}

async function giveUp(run: AppRun, attempt: { over: boolean }): Promise<object> {
  const waited = waitingTime();
  const patience = () => (run.connectionError === undefined ? PATIENCE_MS : PATIENCE_AFTER_REFUSAL_MS);
  while (!attempt.over && waited() < Math.min(patience(), run.options.timeoutMs / 4)) await sleep(20);
  attempt.over = true;
  return STAND_IN;
}
