import { realpathSync } from 'node:fs';
import type { AppAdapter, ScanWarning } from '@x/scanner';
import { locateNode } from '../evaluation/evaluation';
import type { FrameworkName, SourceRoute } from '../frameworks/framework';
import { findApp } from './find-app';
import { readFacts } from './read-facts';

export interface ReadAppOptions {
  /** The file that starts or exports the app. */
  entry: string;
  framework?: FrameworkName;
  /** Leaves out all facts but each route's location, and with them the type checker. */
  withoutFacts?: boolean;
  /** The variables that the app would get. They decide a path such as `process.env.PREFIX ?? '/api'`. */
  env?: Readonly<Record<string, string | undefined>>;
}

/** An app as its source shows it. It is plain JSON. */
export interface SourceApp {
  framework: FrameworkName;
  precedence: AppAdapter['precedence'];
  /** Its query parser is known not to read brackets. */
  isQueryFlat?: boolean;
  routes: SourceRoute[];
  /** What could not be followed, each with its file and line. */
  warnings: ScanWarning[];
}

/** Finds an app's routes and their inputs without running any of it. It gives nothing if the entry makes no app. */
export function readApp({ entry, framework, withoutFacts, env = {} }: ReadAppOptions): SourceApp | undefined {
  const app = findApp({ entry: realpathSync(entry), env }, framework);
  if (!app) return undefined;
  const warnings = app.run.warnings.map((message) => ({ message }));
  const facts = withoutFacts || !app.routes.length ? [] : readFacts(app);
  const routes = app.routes.map(({ route, node }, index) => ({
    ...route,
    facts: [{ source: 'handler', location: locateNode(node) }, ...(facts[index] ?? [])],
  }));
  return JSON.parse(
    JSON.stringify({
      framework: app.framework,
      precedence: app.precedence,
      isQueryFlat: app.isQueryFlat,
      routes,
      warnings,
    }),
  ) as SourceApp;
}
