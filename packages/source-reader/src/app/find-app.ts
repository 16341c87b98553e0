import ts from 'typescript';
import { callValue } from '../evaluation/calls';
import { Evaluation, OutOfSteps, type EvaluationOptions } from '../evaluation/evaluation';
import { entriesOf } from '../evaluation/members';
import { Closure, flatten, isPlainObject, likely, UNKNOWN, type Value } from '../evaluation/values';
import { express } from '../frameworks/express/express';
import type { FoundApp, FoundRoute, Framework, FrameworkName } from '../frameworks/framework';
import { hono } from '../frameworks/hono/hono';
import { nest } from '../frameworks/nest/nest';
import { noteHandedRouters, routersIn, RouterValue } from '../frameworks/router';
import { OwnDocuments } from '../libraries/documents';
import { filePatternLibrary } from '../libraries/file-patterns';
import { injectionLibrary } from '../libraries/injection';
import { schemaLibrary } from '../libraries/schemas';
import { settingsLibrary } from '../libraries/settings';
import { utilityLibrary } from '../libraries/utilities';
import { warnOfUnreachedRoutes } from './unreached-routes';

export interface ChosenApp extends Pick<FoundApp, 'precedence' | 'isQueryFlat'> {
  framework: FrameworkName;
  routes: FoundRoute[];
  documents: OwnDocuments;
  run: Evaluation;
}

const FACTORY_NAME =
  /^(default|bootstrap|main|build|start|run|init|handler|(create|build|make|get|init|setup|start)\w*)$/;
const LISTING_STEPS = 2_000_000;

/** Reads an entry as Node would run it, and picks the app that it is about. */
export function findApp(options: EvaluationOptions, wanted?: FrameworkName): ChosenApp | undefined {
  const run = new Evaluation(options);
  // Nest comes first, since it hides the Express app that it runs on.
  const frameworks = [nest, express, hono].map((make) => make(run));
  const documents = new OwnDocuments();
  run.libraries.push(...frameworks.map(({ library }) => library));
  run.libraries.push(
    settingsLibrary(),
    schemaLibrary,
    injectionLibrary,
    filePatternLibrary,
    utilityLibrary,
    documents.library,
    noteHandedRouters,
  );
  const eligible = frameworks.filter(({ name }) => name === (wanted ?? name));

  let exported: Value[] = [];
  try {
    exported = start(run, eligible);
  } catch (error) {
    const [source] = run.modules.sources;
    if (!source || !(error instanceof OutOfSteps || error instanceof RangeError)) throw error;
    run.warn(source, 'Start-up is too long to follow to its end, so routes may be missing.');
  }
  const app = chooseApp(eligible, exported, run);
  if (app && app.framework !== 'nest') warnOfUnreachedRoutes(run);
  return app && { ...app, documents, run };
}

/** Gives what the entry exports. If it makes no app by itself, that may be the way to one. */
function start(run: Evaluation, frameworks: readonly Framework[]): Value[] {
  const exports = run.modules.load(run.entry);
  const [node] = run.modules.sources;
  if (!node) return [];
  const hasApp = (): boolean => frameworks.some((each) => each.apps().some(({ isPart }) => !isPart));
  const named: [string, Value][] = [
    ['default', exports],
    ...(exports instanceof RouterValue ? [] : entriesOf(exports)),
  ];
  const exported: Value[] = named.map(([, value]) => likely(value));

  runCallbacks(run, hasApp);
  // A Worker's `fetch` may be all that names its app.
  const handlers = exported.flatMap((each) => (isPlainObject(each) ? entriesOf(each) : []));
  for (const [name, value] of [...named, ...handlers.filter(([key]) => key === 'fetch')]) {
    if (hasApp() || !(value instanceof Closure) || !(FACTORY_NAME.test(name) || name === 'fetch')) continue;
    exported.push(
      callValue(
        value,
        value.node.parameters.map(({ initializer }) => (initializer ? undefined : UNKNOWN)),
        { run, node },
      ),
    );
    runCallbacks(run, hasApp);
  }
  if (!hasApp())
    for (const each of exported) for (const framework of frameworks) framework.adopt?.(each, { run, node });
  if (!frameworks.some((each) => each.name === 'nest' && each.apps().length))
    run.modules.loadUnusedRouteFiles();
  return exported;
}

/** A package may call what it was handed, as when a database is ready. That is read where it may add routes. */
function runCallbacks(run: Evaluation, hasApp: () => boolean): void {
  for (const [callback, { node, name }] of run.callbacks) {
    run.callbacks.delete(callback);
    const isStartUp = /^(on|once|connect|listen|ready|action|setTimeout|init\w*|start|run|sync|open|)$/.test(
      name,
    );
    if (!isStartUp || (hasApp() && !addsRoutes(callback))) continue;
    callValue(callback, [undefined, UNKNOWN, UNKNOWN], { run, node });
  }
}

function addsRoutes({ node, scope }: Closure): boolean {
  const namesRouter = (each: ts.Node): boolean =>
    ts.isIdentifier(each) ? scope.peek(each.text) instanceof RouterValue : !!each.forEachChild(namesRouter);
  return namesRouter(node);
}

/** One that is served or exported wins, and among those the one with the most routes. */
function chooseApp(
  frameworks: readonly Framework[],
  exported: Value[],
  run: Evaluation,
): Omit<ChosenApp, 'documents' | 'run'> | undefined {
  const offered = exported.flatMap((each) => routersIn(each, RouterValue));
  const candidates = frameworks.flatMap((framework) =>
    framework.apps().map((app) => {
      const isOffered =
        app.isServed || flatten(app.value).some((each) => offered.includes(each as RouterValue));
      const rank = app.isPart ? 0 : framework.name === 'nest' ? 3 : isOffered ? 2 : 1;
      const routes = run.bounded(LISTING_STEPS, () => app.listRoutes());
      if (!routes) run.warn(app.node, 'The routes of this app take too long to list, so they are left out.');
      return { ...app, framework: framework.name, rank, routes: routes ?? [] };
    }),
  );
  const hasRoutes = ({ routes, rank }: (typeof candidates)[number]): number =>
    Number(rank > 0 && routes.length > 0);
  const [best, ...others] = candidates.sort(
    (a, b) => hasRoutes(b) - hasRoutes(a) || b.rank - a.rank || b.routes.length - a.routes.length,
  );
  if (!best?.rank) return undefined;
  const listed = new Set(best.routes.map(({ node }) => node));
  for (const { node, routes, isServed } of others) {
    const count = routes.filter((each) => !listed.has(each.node)).length;
    const what = isServed ? 'This is another app' : 'No mount of this router was found';
    if (count)
      run.warn(node, `${what}, so its ${count === 1 ? 'route is' : `${count} routes are`} left out.`);
  }
  return {
    framework: best.framework,
    precedence: best.precedence,
    isQueryFlat: best.isQueryFlat,
    routes: best.routes,
  };
}
