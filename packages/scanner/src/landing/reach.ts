import type { Context } from '@x/core';
import { findOpenModule } from '@x/core/internal';
import type { AppMiddleware, Route, RouteTable } from '../adapter';
import { pathMatcher } from '../paths/path-matcher';
import type { PathPart } from '../paths/path-part';
import type { ScanOptions } from '../scan-options';
import { addressOf, isMiddleware } from '../selection/distinct-routes';
import { isOperation } from '../selection/is-operation';
import { exclusionTest } from '../selection/route-filter';

const SAMPLE_ARGUMENTS = ['xscanargument', '7305', '73057305-7305-4305-8305-730573057305'];

/** A call, at some point on its way through the app. */
export interface Passage {
  /** The route of the tool that was called, with the tool's method. */
  own: Route;
  context: Context;
  method: string;
  path: string;
  /** Whether the call's own handler has had the request. */
  isPastHandler: boolean;
}

/** Decides which of an app's functions a call may run: those of its own route, and those that its caller could call. */
export class Reach {
  readonly #isExcluded: (path: string) => boolean;
  readonly #tools = new Map<string, { id: string; route: Route }[]>();
  readonly #addresses = new WeakMap<Route, string>();
  readonly #matchers = new WeakMap<Route, (path: string) => boolean>();

  constructor(
    readonly table: RouteTable,
    options: ScanOptions,
  ) {
    this.#isExcluded = exclusionTest(options);
  }

  /** Notes that a route, with one method, has become a tool. */
  addTool(route: Route, id: string): void {
    const key = `${route.method} ${this.#address(route)}`;
    this.#tools.set(key, [...(this.#tools.get(key) ?? []), { id, route }]);
  }

  matches(route: Route, path: string): boolean {
    if (route.matches) return route.matches(path);
    const matches = this.#matchers.get(route) ?? (route.template ? pathMatcher(route.template) : () => false);
    this.#matchers.set(route, matches);
    return matches(path);
  }

  /** A path may be registered several times, and its tool stands for them all. */
  isOwn(route: Route, own: Route, method = own.method): boolean {
    return (
      (route.method === 'ALL' ? method : route.method) === own.method &&
      this.#address(route) === this.#address(own) &&
      this.#standsFor(own, route)
    );
  }

  isOnEveryWay(middleware: AppMiddleware, own: Route): boolean {
    return middleware.matches(samplePath(own.template));
  }

  allowsRoute(route: Route, passage: Passage): boolean {
    const { own, context, path } = passage;
    if (isMiddleware(route)) return !this.#isExcludedAt(route, path);
    // A fallback, such as a 404 handler, is no tool, yet it is how the call's own route ends.
    if (!isOperation(route))
      return this.matches(route, samplePath(own.template)) && !this.#isExcludedAt(route, path);
    const method = route.method === 'ALL' ? passage.method : route.method;
    return (this.#tools.get(`${method} ${this.#address(route)}`) ?? []).some(
      (tool) =>
        this.#standsFor(tool.route, route) &&
        findOpenModule(context, tool.id)?.metadata.http_path === tool.route.path,
    );
  }

  /**
   * Middleware that every call of the route meets is part of that route. Where an argument or a rewrite has led
   * to it, a guard must still run, but a handler must not: none that is given to `use` is a tool.
   */
  allowsMiddleware(middleware: AppMiddleware, { own, path, isPastHandler }: Passage): boolean {
    const { hidden, requiresApproval } = middleware.marker ?? {};
    const isGated =
      (hidden && own.marker?.hidden !== false) ||
      (requiresApproval && own.marker?.requiresApproval === undefined);
    if (!this.isOnEveryWay(middleware, own))
      return !isGated && !this.#isExcludedAt(middleware, path) && !middleware.answers();
    return !isGated || !(isPastHandler || middleware.answers());
  }

  /** A pattern that is meant for a route's spelling, such as a star, says nothing of the requests that pass it. */
  #isExcludedAt({ path: pattern }: { path: string }, path: string): boolean {
    return this.#isExcluded(pattern) && this.#isExcluded(path);
  }

  #standsFor(tool: Route, { path, marker }: Route): boolean {
    if (path !== tool.path && this.#isExcluded(path)) return false;
    if (!marker || marker === tool.marker) return true;
    return (
      !marker.hidden &&
      (marker.name === undefined || marker.name === tool.marker?.name) &&
      (!marker.requiresApproval || tool.marker?.requiresApproval === true)
    );
  }

  #address(route: Route): string {
    const address = this.#addresses.get(route) ?? addressOf(route);
    this.#addresses.set(route, address);
    return address;
  }
}

/** A path of the route with arguments that lead nowhere else. What matches it lies on the way of every call. */
function samplePath(template: readonly PathPart[] = []): string {
  return template
    .map((part) => {
      if (part.type === 'text') return encodeURI(part.value);
      if (part.type === 'optional') return samplePath(part.parts);
      return SAMPLE_ARGUMENTS.find((sample) => pathMatcher([part])(sample)) ?? 'xscanargument';
    })
    .join('');
}
