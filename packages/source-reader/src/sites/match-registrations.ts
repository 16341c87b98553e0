import type { Route } from '@x/scanner';
import ts from 'typescript';
import { calledName, methodCalls, receiverOf, ROUTER_METHOD } from './method-calls';
import { mountPrefixes } from './mount-prefixes';
import { registrationOf, type Registration } from './registration';
import { resemblance } from './resemblance';
import { isFunction, valueTrail } from './value-trail';

/** A route, with the declaration of its handler if the running function led to it. */
export interface LocatedRoute {
  route: Route;
  handler: ts.FunctionLikeDeclaration | undefined;
}

interface Candidate {
  registration: Registration;
  endings: string[] | undefined;
  /** Every node that its arguments lead to. */
  nodes: ts.Node[];
  /** What the calls among those nodes call. */
  callees: ts.Node[];
}

interface Match extends LocatedRoute {
  registration: Registration;
  /** How many segments at the end of the route's path the source spells out. */
  segments: number;
  /** The registration names the route's handler. */
  isProven: boolean;
}

/** Finds the call that adds each route. Where two could be meant, it takes neither. */
export function matchRegistrations(
  routes: readonly LocatedRoute[],
  program: ts.Program,
): Map<Route, Registration> {
  const checker = program.getTypeChecker();
  const calls = methodCalls(program);
  const prefixesOf = mountPrefixes(calls, checker);
  const registrations = calls
    .flatMap((call) => registrationOf(call, checker) ?? [])
    .filter(({ trails }) => trails.length)
    .map((registration) => candidateOf(registration, prefixesOf(registration.call), checker));
  const clues = byClue(registrations);

  function bestMatch({ route, handler }: LocatedRoute): Match[] {
    const path = plainPath(route.path);
    // With a known handler, only a registration that names it or spells the whole path can be meant.
    const candidates = handler
      ? [...new Set([handler, factoryOf(handler), path].flatMap((clue) => clues.get(clue) ?? []))]
      : registrations;
    const matches = candidates.flatMap((candidate): Match[] => {
      const { registration, endings } = candidate;
      if (registration.methods?.includes(route.method) === false) return [];
      const ending = endings?.find((each) => path.endsWith(each));
      if (endings && ending === undefined) return [];
      const segments = segmentsIn(ending ?? '');
      const isProven = !!handler && names(candidate, handler);
      const isPossible = ending !== undefined && couldAdd(registration, { route, handler }, ending === path);
      return isProven || isPossible ? [{ route, handler, registration, segments, isProven }] : [];
    });
    const [best, next] = matches.sort(byStrength);
    return best && (!next || byStrength(best, next) < 0) ? [best] : [];
  }

  const matches = routes.flatMap(bestMatch);
  const isSure = (match: Match): boolean =>
    match.isProven ||
    match.segments === segmentsIn(plainPath(match.route.path)) ||
    matches.every(
      ({ registration, route }) =>
        registration !== match.registration || route.handlers.at(-1) === match.route.handlers.at(-1),
    );
  return new Map(matches.filter(isSure).map(({ route, registration }) => [route, registration]));
}

function candidateOf(
  registration: Registration,
  prefixes: readonly string[],
  checker: ts.TypeChecker,
): Candidate {
  const nodes = registration.trails.flat();
  const callees = nodes.filter(ts.isCallExpression).flatMap((call) => valueTrail(call.expression, checker));
  return { registration, endings: endingsOf(registration, prefixes), nodes, callees };
}

/** Lists each candidate under its nodes, its callees and its endings. */
function byClue(candidates: readonly Candidate[]): Map<unknown, Candidate[]> {
  const index = new Map<unknown, Candidate[]>();
  for (const candidate of candidates) {
    for (const clue of [...candidate.nodes, ...candidate.callees, ...(candidate.endings ?? [])]) {
      const known = index.get(clue);
      if (known) known.push(candidate);
      else index.set(clue, [candidate]);
    }
  }
  return index;
}

function factoryOf(handler: ts.Node): ts.Node | undefined {
  return ts.findAncestor(handler.parent, isFunction);
}

function byStrength(a: Match, b: Match): number {
  return Number(b.isProven) - Number(a.isProven) || b.segments - a.segments;
}

/** What the path of a route that it adds ends with, longest first. */
function endingsOf({ paths }: Registration, prefixes: readonly string[]): string[] | undefined {
  return paths
    ?.flatMap((path) => [...prefixes, ''].map((prefix) => plainPath(`${prefix}/${path}`)))
    .sort((a, b) => b.length - a.length);
}

function plainPath(path: string): string {
  return `/${path}`.replace(/\/+/g, '/').replace(/\/$/, '');
}

function segmentsIn(path: string): number {
  return path.split('/').length - 1;
}

/** Whether an argument is the handler, or a call of the factory that holds it. */
function names({ nodes, callees }: Candidate, handler: ts.Node): boolean {
  const factory = factoryOf(handler);
  return nodes.includes(handler) || (!!factory && callees.includes(factory));
}

/** Whether nothing speaks against a registration whose method and path fit. */
function couldAdd(
  { call, trails }: Registration,
  { route, handler }: LocatedRoute,
  isWholePath: boolean,
): boolean {
  const trail = trails.at(-1) ?? [];
  const written = trail.findLast(isFunction);
  // An HTTP client's `get('/users', options)` looks the same, but its result is used.
  if (!written) return isWholePath && standsAlone(call);
  if (handler) return false;
  const live = route.handlers.at(-1);
  return trail.some(ts.isCallExpression) || (!!live && resemblance(written, live) > 0.5);
}

/** Whether a call is a statement, or a link in one that chains routes. */
function standsAlone(call: ts.CallExpression): boolean {
  const next = call.parent.parent;
  if (!ts.isCallExpression(next) || receiverOf(next) !== call) return ts.isExpressionStatement(call.parent);
  return ROUTER_METHOD.test(calledName(next)) && standsAlone(next);
}
