import { ModuleError, type Context } from '@x/core';
import type { AppAdapter, AppRequest, CallWatch, Route, RouteTable } from '../adapter';
import { isMoreSpecific, mayOverlap } from '../paths/compare-paths';
import { segmentsOf, type Segment } from '../paths/path-part';
import type { ScanOptions } from '../scan-options';
import { Reach } from './reach';
import { RouteWatcher, type Outcome } from './route-watch';

interface Entry {
  route: Route;
  position: number;
  segments: Segment[] | undefined;
}

/** Throws where a request for this path would not reach the route, also by a method that it asks for. */
export type LandingCheck = (path: string, overrides: readonly string[]) => void;

/** What keeps the calls of one tool on their route. */
export interface Landing {
  assertLanding: LandingCheck;
  /** Gives the watch for a request. Where the adapter has none, it throws if the request might go astray. */
  watchCall: (request: AppRequest) => (CallWatch & Outcome) | undefined;
}

/** With these, Express lets a route's middleware skip its handler. */
const LEAVES_ROUTE = /\(\s*(['"`])router?\1\s*\)/;

/**
 * Keeps each call from handlers that its caller could not have called. Without it, `/files/:id` called with
 * `export` would reach `/files/export`, which may be hidden, excluded or denied.
 */
export class LandingGuard {
  readonly #entries: Map<Route, Entry>;
  readonly #firstWins: boolean;
  /** Hono sends every HEAD request to its GET routes. */
  readonly #ignoresHeadRoutes: boolean;
  readonly #reach: Reach;
  readonly #watcher: RouteWatcher | undefined;

  /** Takes the app's table, and its distinct routes, tool or not. */
  constructor(table: RouteTable, routes: readonly Route[], adapter: AppAdapter, options: ScanOptions) {
    this.#entries = new Map(routes.map((route, position) => [route, entryOf(route, position)]));
    this.#firstWins = adapter.precedence === 'order';
    this.#ignoresHeadRoutes = adapter.framework === 'hono';
    this.#reach = new Reach(table, options);
    this.#watcher = adapter.watchesCalls ? new RouteWatcher(this.#reach) : undefined;
  }

  /** Takes note of a tool, to which others may then pass a call on, and gives what guards its own calls. */
  addTool(id: string, listed: Route, method: string): Landing {
    const own = { ...listed, method };
    this.#reach.addTool(own, id);
    const watch = this.#watcher?.forRoute(own);
    let onTheWay: Route[] | undefined;
    return {
      assertLanding: this.#checkFor(listed, method),
      watchCall: ({ url, context }) => {
        if (watch) return watch(context);
        this.#assertWay(own, (onTheWay ??= this.#routesOnTheWay(own)), url.split('?', 1)[0] ?? '', context);
        return undefined;
      },
    };
  }

  #checkFor(route: Route, method: string): LandingCheck {
    const own = this.#entries.get(route) ?? entryOf(route, Infinity);
    let rivals: Entry[] | undefined;
    return (path, overrides) => {
      if (!this.#reach.matches(route, path))
        throw refusal(`The path ${path} does not fit ${method} ${route.path}.`);
      rivals ??= [...this.#entries.values()].filter((other) => this.#outranks(other, own, method));
      if (rivals.some((rival) => this.#reach.matches(rival.route, path))) {
        throw refusal(`The path ${path} belongs to another route than ${method} ${route.path}.`);
      }
      const taken = overrides.find((wanted) => wanted !== method && this.#hasRoute(wanted, path));
      if (taken) throw refusal(`_method asks for ${taken} ${path}, which is another route.`);
    };
  }

  #hasRoute(method: string, path: string): boolean {
    return [...this.#entries.keys()].some(
      (route) => answers(route, method) && this.#reach.matches(route, path),
    );
  }

  #outranks(other: Entry, own: Entry, method: string): boolean {
    const { route } = other;
    if (other === own || !answers(route, method) || !takesHeaders(route, own.route)) return false;
    if (other.segments && own.segments && !mayOverlap(other.segments, own.segments)) return false;
    if (route.template && own.route.template && isMoreSpecific(route.template, own.route.template))
      return true;
    return this.#firstWins && other.position < own.position && !route.passesOn;
  }

  /** In the order that the app tries them. A HEAD request is offered to GET routes too. */
  #routesOnTheWay(own: Route): Route[] {
    const { method, template = [] } = own;
    const segments = segmentsOf(template);
    const isOffered = (route: Route): boolean => {
      const takesHead = method === 'HEAD' && route.method === 'GET';
      if (!this.#firstWins) return takesHead && isMoreSpecific(route.template ?? [], template);
      return takesHead || (answers(route, method) && !(route.method === 'HEAD' && this.#ignoresHeadRoutes));
    };
    return this.#reach.table.routes.filter(
      (route) =>
        isOffered(route) &&
        takesHeaders(route, own) &&
        (!route.template || mayOverlap(segmentsOf(route.template), segments)),
    );
  }

  /** What can't be watched is taken at its worst: every handler that may pass the request on does so. */
  #assertWay(own: Route, routes: readonly Route[], path: string, context: Context): void {
    const reach = this.#reach;
    const passage = { own, context, method: own.method, path, isPastHandler: false };
    const astray = (): ModuleError =>
      refusal(`The path ${path} may lead to another route than ${own.method} ${own.path}.`);
    let hasEnded = false;
    for (const route of routes) {
      if (!reach.matches(route, path)) continue;
      const isOwn = reach.isOwn(route, own);
      if (!isOwn && !reach.allowsRoute(route, passage)) throw astray();
      hasEnded = isOwn && !mayPassOn(route);
      if (hasEnded) break;
    }
    passage.isPastHandler = this.#firstWins && !hasEnded;
    for (const middleware of reach.table.middleware ?? []) {
      // One that every call would meet, such as a 404 handler, may stand behind the handler.
      if (!passage.isPastHandler && reach.isOnEveryWay(middleware, own)) continue;
      if (middleware.matches(path) && !reach.allowsMiddleware(middleware, passage)) throw astray();
    }
  }
}

function answers(route: Route, method: string): boolean {
  return route.method === method || route.method === 'ALL';
}

function takesHeaders({ headers = {} }: Route, own: Route): boolean {
  return Object.entries(headers).every(([name, value]) => own.headers?.[name] === value);
}

function mayPassOn({ passesOn, handlers }: Route): boolean {
  return !!passesOn || handlers.some((each) => LEAVES_ROUTE.test(Function.prototype.toString.call(each)));
}

function entryOf(route: Route, position: number): Entry {
  return { route, position, segments: route.template && segmentsOf(route.template) };
}

function refusal(message: string): ModuleError {
  return new ModuleError('GENERAL_INVALID_INPUT', `${message} The call was not made.`);
}
