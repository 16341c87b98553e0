import { AppRun, type BuiltApp } from '../contain/app-run';
import { positionInProject } from '../contain/position-in-project';

interface HonoApp {
  fetch: unknown;
  route: (this: HonoApp, path: string, app: object) => unknown;
  basePath: (this: HonoApp, path: string) => HonoApp;
}

export type HonoClass = (new (...args: unknown[]) => HonoApp) & { prototype: HonoApp };

/**
 * Reports every app made from this class or a subclass. Hono announces none, and a server is given
 * only `app.fetch`, which does not lead back to the app. So this steps in between the class and its base.
 */
export function watchHono(Hono: HonoClass): void {
  const Base = Object.getPrototypeOf(Hono) as HonoClass;
  const construct = (target: HonoClass, args: unknown[], subclass: HonoClass) =>
    report(Reflect.construct(target, args, subclass));
  Object.setPrototypeOf(Hono, new Proxy(Base, { construct }));
  if (!watchedBases.has(Base)) watchNesting(Base.prototype);
  watchedBases.add(Base);
}

const watchedBases = new WeakSet<HonoClass>();

function watchNesting(prototype: HonoApp): void {
  const { route, basePath } = prototype;
  let mounting = false;

  prototype.route = function (path, app) {
    const built = AppRun.current()?.find(app);
    if (built) built.mounted = true;
    mounting = true;
    try {
      return route.call(this, path, app);
    } finally {
      mounting = false;
    }
  };

  // The copy shares its routes with the original, and takes its place unless the original is used later.
  prototype.basePath = function (path) {
    const copy = basePath.call(this, path);
    if (mounting) return copy;
    const original = AppRun.current()?.find(this);
    if (original) original.mounted = true;
    return report(copy);
  };
}

function report(app: HonoApp): HonoApp {
  const run = AppRun.current();
  if (!run?.loading) return app;
  const built: BuiltApp = { framework: 'hono', app, origin: positionInProject() };
  run.apps.push(built);

  let { fetch } = app;
  return Object.defineProperty(app, 'fetch', {
    get() {
      if (AppRun.current() === run) built.served = true;
      return fetch;
    },
    set: (replacement: unknown) => (fetch = replacement),
  });
}
