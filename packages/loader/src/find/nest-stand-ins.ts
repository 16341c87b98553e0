import { AppRun } from '../contain/app-run';
import { STAND_IN } from '../substitute/stand-in';
import { waitsOf } from '../substitute/waits';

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
  try {
    const waitFor = waitsOf(run).begin({ name });
    return await waitFor(new Promise((resolve) => resolve(factory(...injected))));
  } catch (error) {
    if (injected.includes(STAND_IN)) return STAND_IN;
    throw error;
  }
}
