import type { Route, RouteFacts } from '@x/scanner';
import { openApiReader, readEnforcedDocument } from '@x/scanner/internal';
import ts from 'typescript';
import type { Description, FoundRoute } from '../frameworks/framework';
import { appPrograms } from '../program/app-programs';
import { readSites } from '../read-source';
import type { FoundSite } from '../sites/find-sites';
import { unreadableFacts } from '../sites/live-app';
import { registrationOf } from '../sites/registration';
import type { ChosenApp } from './find-app';

const STEPS_PER_ROUTE = 300_000;
/** Routes past this many keep their path's inputs only. */
const MAX_ROUTES = 5000;

/** The facts of each route: what its validators and decorators say, then its types, reads and comments. */
export function readFacts({ framework, routes: found, documents, run }: ChosenApp): RouteFacts[][] {
  const descriptions = found.slice(0, MAX_ROUTES).map((each): Description => {
    try {
      const description = run.bounded(STEPS_PER_ROUTE, () => each.describe());
      if (!description) throw new Error('its validators take too long to follow');
      return description;
    } catch (error) {
      return { facts: unreadableFacts(error), handler: undefined, middleware: [] };
    }
  });
  const nodes = descriptions.flatMap(({ handler, middleware }, index) => [
    handler,
    ...middleware,
    found[index]?.node,
  ]);
  const [first = run.entry, ...others] = new Set(
    nodes.flatMap((node) => node?.getSourceFile().fileName ?? []),
  );
  const programWith = appPrograms([first, ...others], (name, importer) => {
    const resolution = run.modules.resolver.resolve(name, importer);
    return typeof resolution === 'string' ? undefined : resolution.file;
  });
  const bare = programWith(new Set());

  const sites = new Map<Route, FoundSite>();
  const routes = found.map(({ route }) => route);
  const { served = [], enforced = [] } = run.bounded(STEPS_PER_ROUTE, () => documents.read(run)) ?? {};
  const readings = served.map((each) => openApiReader(each)(routes, framework));
  const checks = enforced.map((each) => readEnforcedDocument(each, routes));
  descriptions.forEach((description, index) => {
    const { route, node } = found[index] as FoundRoute;
    const documented = readings.flatMap(({ facts }) => facts.get(route) ?? []).slice(0, 1);
    const checked = checks.flatMap((facts) => facts.get(route) ?? []);
    sites.set(
      { ...route, facts: [...description.facts, ...documented, ...checked] },
      siteIn(bare, description, node),
    );
  });
  const read = readSites(sites, framework, programWith, bare);
  return [...sites.keys()].map((route, index) => {
    const facts = read.get(route) ?? [];
    return [
      ...(route.facts ?? []),
      ...(descriptions[index]?.mayReadBody && route.method !== 'DELETE'
        ? facts.map(withoutEmptyBody)
        : facts),
    ];
  });
}

/** The program has taken over the evaluation's syntax trees, so their nodes are its own. */
function siteIn(program: ts.Program, { handler, middleware }: Description, node: ts.Node): FoundSite {
  const registration = ts.isCallExpression(node) ? node : undefined;
  const added = registration && registrationOf(registration, program.getTypeChecker());
  return { handler, middleware, registration, added };
}

function withoutEmptyBody(facts: RouteFacts): RouteFacts {
  const { body, ...others } = facts.inputs ?? {};
  const isEmpty = body?.properties && !Object.keys(body.properties).length;
  return isEmpty ? { ...facts, inputs: others } : facts;
}
