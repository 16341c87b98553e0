import {
  markerOf,
  withOwnDocuments,
  type AppMiddleware,
  type ListOptions,
  type Route,
  type RouteTable,
} from '@x/scanner';
import { TRIAL_ENV, type HonoApp } from '../hono-app';
import { InputReader } from '../inputs/input-reader';
import { registryFacts } from '../inputs/registry-facts';
import { findChains, handlerOf, runsFor, type Step } from './find-chains';
import type { Role } from './role-of';
import { unwrapComposedHandler } from './unwrap-composed-handler';
import { versionWarnings } from './version-warnings';

const NOT_TOOLS: Partial<Record<Role, string>> = {
  mount: 'The routes of a mounted app cannot be listed. Add a Hono app with route(), or scan it by itself.',
  websocket: 'A WebSocket route cannot be a tool. Mark it with tool({ hidden: true }) to silence this.',
};

export function listRoutes(app: HonoApp, { withoutFacts }: ListOptions = {}): RouteTable {
  const registered = registryFacts(app);
  const inputs = new InputReader();
  const routedPath = routedPathOf(app);
  const warnings = versionWarnings(app);

  const { chains, middleware: allMiddleware } = findChains(app.routes);
  const routes = chains.map(({ end, before }): Route => {
    const { method, pattern, role } = end;
    const label = `${method} ${pattern.path}`;
    const own = before.filter((step) => step.pattern.shape === pattern.shape);
    const marker = markerOf(before.map(handlerOf));
    const message = NOT_TOOLS[role];
    if (message && !marker?.hidden) warnings.push({ route: label, message });
    const route: Route = {
      method,
      path: pattern.path,
      template: pattern.template,
      matches: (path) => pattern.matches(routedPath(path)),
      handlers: [...own, end].map(handlerOf),
      steps: {
        middleware: own
          .filter((step) => step.method === method && method !== 'ALL')
          .map(({ entry }) => entry),
        handlers: [end.entry],
      },
      passesOn: passesOn(end),
      marker: message ? { hidden: true } : marker,
    };
    if (withoutFacts || message) return route;
    const shared = before.filter((step) => !own.includes(step)).map(handlerOf);
    return { ...route, facts: [...inputs.read(route, shared), ...registered(method, pattern.path)] };
  });
  const middleware = listMiddleware(allMiddleware, routes, routedPath);
  if (withoutFacts) return { routes, middleware, warnings };
  const functions = app.routes.map(({ handler }) => unwrapComposedHandler(handler));
  return withOwnDocuments({ routes, middleware, warnings: [...warnings, ...inputs.warnings] }, functions);
}

/** The middleware that is not part of one route. */
function listMiddleware(
  steps: readonly Step[],
  routes: readonly Route[],
  routedPath: (path: string) => string,
): AppMiddleware[] {
  const inRoutes = new Set(routes.flatMap((route) => route.steps?.middleware ?? []));
  const markers: Step[] = [];
  return steps.flatMap((step) => {
    const { entry, pattern, handler, role } = step;
    if (inRoutes.has(entry)) return [];
    if (markerOf([handler])) markers.push(step);
    return {
      step: entry,
      path: pattern.path,
      matches: (path) => pattern.matches(routedPath(path)),
      marker: markerOf(markers.filter((marker) => runsFor(marker, step)).map(handlerOf)),
      answers: () => role === 'conditional' || role === 'files',
    };
  });
}

/** The scanner takes a broad route that passes on for middleware, which these are known not to be. */
function passesOn({ role, method, pattern }: Step): boolean {
  if (role === 'mount') return true;
  return (role === 'conditional' || role === 'unclear') && method !== 'ALL' && !pattern.hasWildcard;
}

/** The path that the app's router is given: decoded, and changed as `strict` and `getPath` say. */
function routedPathOf(app: HonoApp): (path: string) => string {
  // One call asks each route in turn about the same path.
  let last: { path: string; routed: string } | undefined;
  return (path) => {
    if (last?.path !== path) {
      last = { path, routed: app.getPath(new Request(`http://localhost${path}`), { env: TRIAL_ENV }) };
    }
    return last.routed;
  };
}
