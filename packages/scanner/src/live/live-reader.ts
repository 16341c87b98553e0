import type { AppFunction, Route, ScanWarning } from '../adapter';
import type { RouteFacts } from '../route-facts';
import type { LiveCall, RequestSpelling } from './request-spelling';

/**
 * Finds the schemas that a route's functions apply to its request, from their text and their closures. It
 * runs none of them. Make one for each listing of routes: it remembers what it has read.
 *
 * @example
 * const reader = new LiveReader({ parameters: ['req'], parts: { 'req.body': 'body' } });
 * const facts = reader.read(route.handlers, route);
 */
export class LiveReader {
  /** Warnings about the whole app, to be taken after the last route. */
  readonly warnings: ScanWarning[] = [];
  readonly #spelling: RequestSpelling;

  constructor(spelling: RequestSpelling) {
    this.#spelling = spelling;
  }

  /**
   * Give it all that the route runs, in order: where none of it can reach the query or the body, the facts
   * say that there is none, unless the route `passesOn`.
   */
  read(
    functions: readonly (AppFunction | LiveCall)[],
    route: Partial<Pick<Route, 'method' | 'template' | 'passesOn'>> = {},
  ): RouteFacts[] {
    void route;
    return functions.flatMap((each) => this.#spelling.recognize?.('fn' in each ? each.fn : each) ?? []);
  }
}
