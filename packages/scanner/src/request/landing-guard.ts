import { ModuleError } from '@x/core';
import type { AppAdapter, Route } from '../adapter';
import { isMoreSpecific, mayOverlap } from '../paths/compare-paths';
import { pathMatcher } from '../paths/path-matcher';
import { segmentsOf, type Segment } from '../paths/path-part';

interface Entry {
  route: Route;
  position: number;
  segments: Segment[] | undefined;
  matches: (path: string) => boolean;
}

/** Throws where a request for this path would not reach the route, also by a method that it asks for. */
export type LandingCheck = (path: string, overrides: readonly string[]) => void;

/**
 * Keeps each call on its own route. Without it, `/files/:id` called with `export` would reach
 * `/files/export`, which may be hidden, excluded or denied.
 */
export class LandingGuard {
  readonly #entries: Map<Route, Entry>;
  readonly #firstWins: boolean;

  /** Takes every route of the app, tool or not. */
  constructor(routes: readonly Route[], precedence: AppAdapter['precedence']) {
    this.#entries = new Map(routes.map((route, position) => [route, entryOf(route, position)]));
    this.#firstWins = precedence === 'order';
  }

  /** Gives a check that throws for a path which would not reach this route by this method. */
  checkFor(route: Route, method: string): LandingCheck {
    const own = this.#entries.get(route) ?? entryOf(route, Infinity);
    let rivals: Entry[] | undefined;
    return (path, overrides) => {
      if (!own.matches(path)) throw refusal(`The path ${path} does not fit ${method} ${route.path}.`);
      rivals ??= [...this.#entries.values()].filter((other) => this.#outranks(other, own, method));
      if (rivals.some((rival) => rival.matches(path))) {
        throw refusal(`The path ${path} belongs to another route than ${method} ${route.path}.`);
      }
      const taken = overrides.find((wanted) => wanted !== method && this.#hasRoute(wanted, path));
      if (taken) throw refusal(`_method asks for ${taken} ${path}, which is another route.`);
    };
  }

  #hasRoute(method: string, path: string): boolean {
    return [...this.#entries.values()].some(({ route, matches }) => answers(route, method) && matches(path));
  }

  #outranks(other: Entry, own: Entry, method: string): boolean {
    const { route } = other;
    if (other === own || !answers(route, method)) return false;
    if (other.segments && own.segments && !mayOverlap(other.segments, own.segments)) return false;
    if (Object.entries(route.headers ?? {}).some(([name, value]) => own.route.headers?.[name] !== value))
      return false;
    if (route.template && own.route.template && isMoreSpecific(route.template, own.route.template))
      return true;
    return this.#firstWins && other.position < own.position && !route.passesOn;
  }
}

function answers(route: Route, method: string): boolean {
  return route.method === method || route.method === 'ALL';
}

function entryOf(route: Route, position: number): Entry {
  const { template } = route;
  let matches = route.matches;
  return {
    route,
    position,
    segments: template && segmentsOf(template),
    matches: (path) => (matches ??= template ? pathMatcher(template) : () => false)(path),
  };
}

function refusal(message: string): ModuleError {
  return new ModuleError('GENERAL_INVALID_INPUT', `${message} The call was not made.`);
}
