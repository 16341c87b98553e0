import type { AppAdapter } from '@x/scanner';
import { WrongEntryError } from '../app-load-error';
import type { AppRun, BuiltApp } from '../contain/app-run';
import { frameworkOf } from './exported-apps';
import type { NestApp } from './watch-nest';

export interface ChosenApp extends BuiltApp {
  adapter: AppAdapter;
  routeCount: number;
  /** The function that answers each route. */
  handlers: unknown[];
}

const ADAPTERS = {
  express: () => import('@x/express-adapter'),
  nest: () => import('@x/nest-adapter'),
  hono: () => import('@x/hono-adapter'),
};

/** The apps of the wanted framework. Nest hides the Express app that it runs on. */
export function candidateApps(run: AppRun): BuiltApp[] {
  const wanted = run.options.framework ?? run.apps.find((built) => built.framework === 'nest')?.framework;
  return run.apps.filter((built) => built.framework === (wanted ?? built.framework));
}

/** Whether the app has asked for its port. A side server, such as for metrics, does not count for Nest. */
export function isListening(run: AppRun): boolean {
  return candidateApps(run).some(({ framework, app }) =>
    run.servers.some((server) => framework !== 'nest' || server === (app as NestApp).getHttpServer()),
  );
}

/**
 * Picks the app that the entry is about: one that it serves or exports, else one that is not part of another.
 * Among several, the one with the most routes wins and the others are named in a warning.
 */
export async function chooseApp(run: AppRun): Promise<ChosenApp | undefined> {
  noteServedExpressApps(run);
  const apps = candidateApps(run);
  const roots = apps.filter((built) => !built.mounted && !('parent' in built.app));
  const offered = apps.filter((built) => built.served ?? (built.exportName && roots.includes(built)));
  const exported = apps.filter((built) => built.exportName);
  const finalists = [offered, exported, roots].find((group) => group.length > 0) ?? [];

  const ranked = (await Promise.all(finalists.map(withAdapter))).sort(
    (a, b) => b.routeCount - a.routeCount || prominence(b) - prominence(a),
  );
  const [best, ...rest] = ranked;
  const others = rest.filter((other) => other.routeCount > 0 && !isPartOf(best, other));
  const [second] = others;
  if (!best || !second) return best;

  if (second.routeCount === best.routeCount && prominence(second) === prominence(best)) {
    throw new WrongEntryError(`The entry has several apps: ${[best, ...others].map(describe).join('; ')}.`, {
      advice: 'Name an entry that exports only the one you mean.',
    });
  }
  run.warnings.push(
    `The entry has several apps. Took ${describe(best)}, and left ${others.map(describe).join('; ')}. ` +
      'For another one, name an entry that exports only it.',
  );
  return best;
}

function noteServedExpressApps(run: AppRun): void {
  for (const app of run.servers.flatMap((server) => server.listeners('request'))) {
    if (frameworkOf(app) !== 'express') continue;
    const built = run.find(app);
    if (built) built.served = true;
    else run.apps.push({ framework: 'express', app, origin: undefined, served: true });
  }
}

async function withAdapter(built: BuiltApp): Promise<ChosenApp> {
  const { createAdapter } = await ADAPTERS[built.framework]();
  const adapter = createAdapter(built.app as never);
  const { routes } = adapter.listRoutes({ withoutFacts: true });
  return {
    ...built,
    adapter,
    routeCount: routes.length,
    handlers: routes.map(({ handlers }) => handlers.at(-1)),
  };
}

function prominence({ served, exportName = '' }: BuiltApp): number {
  return (served ? 4 : 0) + ['app', 'default'].indexOf(exportName);
}

/** A Hono app and its `basePath()` copies are one app, and an Express app under a Router does not know its parent. */
function isPartOf(whole: ChosenApp | undefined, part: ChosenApp): boolean {
  const handlers = new Set(whole?.handlers);
  return part.handlers.every((handler) => handlers.has(handler));
}

function describe({ framework, exportName, origin, routeCount }: ChosenApp): string {
  const name = exportName === undefined ? `the ${framework} app` : `the export "${exportName}"`;
  return `${name}${origin ? ` made at ${origin}` : ''} (${routeCount} ${routeCount === 1 ? 'route' : 'routes'})`;
}
