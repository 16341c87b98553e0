import { relative } from 'node:path';
import type { AppAdapter, Route, ScanWarning } from '@x/scanner';
import { fixedAdapter } from '@x/scanner/internal';
import { AppLoadError, WrongEntryError } from './app-load-error';
import { loadApp, type LoadedApp, type LoadOptions } from './load-app';

/** An app as its source shows it. A `conditional` route is added only under a condition that the source leaves open. */
interface SourceApp {
  framework: string;
  precedence: AppAdapter['precedence'];
  isQueryFlat?: boolean;
  routes: (Route & { conditional?: true })[];
  warnings: ScanWarning[];
}

export interface Inspection extends LoadOptions {
  /** Gives nothing where the source shows no app, or is not to be read. */
  readSource: (options: { withoutFacts: boolean }) => SourceApp | undefined;
  /** Less than the whole running app is an error, as it is where bindings would be lost by it. */
  needsWhole: boolean;
}

export interface InspectedApp extends Omit<LoadedApp, 'doubt'> {
  mode: 'sealed' | 'static' | 'live';
}

const SHOWN_ROUTES = 3;

/** Finds an app's routes by running it, and checks them against its source. Where that knows more, it stands in. */
export async function inspectApp(inspection: Inspection): Promise<InspectedApp> {
  const mode = inspection.scratchFolder === undefined ? 'live' : 'sealed';
  let loaded: LoadedApp;
  try {
    loaded = await loadApp(inspection);
  } catch (error) {
    if (mode === 'live' || !(error instanceof AppLoadError) || error instanceof WrongEntryError) throw error;
    return fallBack(inspection, error);
  }

  const { doubt, appOutput, ...app } = loaded;
  const source = inspection.readSource({ withoutFacts: true });
  const running = app.adapter.listRoutes({ withoutFacts: true }).routes;
  const all = source?.routes ?? [];
  // After a troubled start, too many routes may be missing for their conditions to explain it.
  const lacksMost = doubt !== undefined && findMissing(all, running, false).length > all.length / 2;
  const certain = all.filter((route) => lacksMost || !route.conditional);
  const missing = findMissing(certain, running, doubt?.stoppedEarly ?? false);
  const failure = (problem: string, advice: string) =>
    Object.assign(new AppLoadError(problem, { advice }), { appOutput, heldBack: app.heldBack });

  if (!missing.length) {
    // What the source could not follow may lie past the point where the app stopped.
    if (mode === 'sealed' && inspection.needsWhole && doubt?.stoppedEarly && source?.warnings.length)
      throw failure('Only a part of the app may have started.', doubt.reason);
    return { ...app, mode };
  }
  const problem = `The running app lacks ${missing.length} of the ${certain.length} routes in its source: ${listRoutes(missing)}.`;
  const isPart = mode === 'sealed' && (doubt !== undefined || missing.length > certain.length / 2);
  const error = failure(problem, doubt?.reason ?? 'Check that the entry starts the whole app.');
  if (isPart && all.length >= running.length) return fallBack(inspection, error);
  if (isPart && inspection.needsWhole) throw error;
  const message = `${problem} They may be added later, or under a condition. To list them, scan with --static.`;
  return { ...app, mode, warnings: [...app.warnings, { message }] };
}

/** Answers from the source for an app that did not start. If that shows no route either, the failure stands. */
export function fallBack({ readSource, needsWhole }: Inspection, failure: AppLoadError): InspectedApp {
  const source = readSource({ withoutFacts: needsWhole });
  if (!source?.routes.length) throw failure;
  if (needsWhole) {
    failure.message +=
      '\nBindings follow the source alone only with --static, as it may show less than the app has.';
    throw failure;
  }
  const message = `The routes were read from the source alone, as the app did not start. ${failure.message}`;
  const { heldBack, appOutput } = failure;
  return { ...toApp(source), warnings: [{ message }], heldBack, appOutput };
}

/** Finds an app's routes without running any of it. */
export function readOnlySource({ entry, framework, readSource }: Inspection): InspectedApp {
  const source = readSource({ withoutFacts: false });
  if (source) return toApp(source);
  throw new AppLoadError(`Found no ${framework ?? 'Express, Nest or Hono'} app in the source of ${entry}.`, {
    advice: 'Name the file that exports the app or calls listen, or run the app by leaving out --static.',
  });
}

function toApp({ framework, precedence, isQueryFlat, routes, warnings }: SourceApp): InspectedApp {
  const adapter = fixedAdapter(
    framework,
    { routes, warnings },
    precedence,
    isQueryFlat ? { query: 'flat' } : {},
  );
  return { mode: 'static', adapter, warnings: [], close: () => Promise.resolve() };
}

/**
 * The source's routes that the running app lacks. An app that has started may have a prefix that its source does not
 * tell, so there a route also counts as found if one that the source lacks ends in the same way.
 */
function findMissing(source: readonly Route[], running: readonly Route[], isExact: boolean): Route[] {
  const whole = ({ method, path }: Route): string =>
    `${method} ${path.replace(/:\w+/g, ':').replace(/\/+$/, '')}`;
  const lastWord = (route: Route): string => whole(route).replace(/ .*(?=\/[^:/]+(\/:[^/]*)*$)/, ' ');
  const atRoot = (route: Route): string => whole(route).replace(/ .*?(?=(\/:[^/]*)*$)/, ' ');

  const runningKeys = new Set(running.map(whole));
  const sourceKeys = new Set(source.map(whole));
  let missing = source.filter((route) => route.template && !runningKeys.has(whole(route)));
  const extra = running.filter((route) => !sourceKeys.has(whole(route)));
  for (const keyOf of isExact ? [] : [lastWord, atRoot]) {
    missing = missing.filter((route) => {
      const index = extra.findIndex((each) => keyOf(each) === keyOf(route));
      return index < 0 || !extra.splice(index, 1);
    });
  }
  return missing;
}

function listRoutes(routes: readonly Route[]): string {
  const shown = routes.slice(0, SHOWN_ROUTES).map(({ method, path, facts }) => {
    const location = facts?.find((each) => each.location)?.location;
    return `${method} ${path}${location ? ` (${relative('.', location.file)}:${location.line})` : ''}`;
  });
  return [...shown, ...(routes.length > SHOWN_ROUTES ? ['…'] : [])].join(', ');
}
