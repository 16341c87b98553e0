import { types } from 'node:util';
import type { AppFunction, ScanWarning } from '../adapter';
import { closureOf } from '../closures/closure-of';
import type { InputLocation, RouteFacts } from '../route-facts';
import { factsOf, type RouteOutline } from './facts-of';
import type { LiveCall, RequestSpelling } from './request-spelling';
import { traceCall } from './trace-call';
import { Trace, type Surroundings } from './walk/trace';

const NO_INSPECTOR =
  "This process may not use Node's inspector, so schemas that middleware and handlers hold in variables " +
  'are not read, and their inputs stay open. Allow the inspector, or scan once with it into binding files.';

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
  readonly #surroundings: Surroundings;
  readonly #closures = new Map<AppFunction, ReturnType<typeof closureOf>>();
  readonly #traces = new Map<AppFunction, { self: unknown; parameters: string; trace: Trace }[]>();

  constructor(spelling: RequestSpelling) {
    this.#surroundings = { spelling, closureOf: (fn) => this.#closureOf(fn) };
  }

  /**
   * Give it all that the route runs, in order: where none of it can reach the query or the body, the facts
   * say that there is none, unless the route `passesOn`.
   */
  read(functions: readonly (AppFunction | LiveCall)[], route: RouteOutline = {}): RouteFacts[] {
    const facts: RouteFacts[] = [];
    const supplied: string[] = [];
    const unread = new Set<InputLocation>(route.passesOn || !functions.length ? [] : ['query', 'body']);
    for (const each of functions) {
      const call = typeof each === 'function' ? { fn: each } : each;
      const trace = this.#traceOf(call);
      supplied.push(...trace.supplied);
      // What shared middleware checks for some requests only is mostly meant for other routes.
      const checks = trace.checks.filter(({ doubtful }) => !(call.shared && doubtful));
      facts.push(...trace.recognized, ...factsOf(checks, route, supplied));
      for (const location of call.shared ? trace.named : trace.reached) unread.delete(location);
    }
    const absent = [...unread].filter((location) => !facts.some(({ inputs }) => inputs?.[location]));
    const inputs = Object.fromEntries(
      absent.map((location) => [location, { type: 'object', properties: {} }]),
    );
    return absent.length ? [...facts, { source: 'handler', inputs }] : facts;
  }

  #traceOf(call: LiveCall): Trace {
    const parameters = JSON.stringify(call.parameters ?? null);
    const earlier = this.#traces.get(call.fn) ?? [];
    const known = earlier.find((each) => each.self === call.self && each.parameters === parameters);
    if (known) return known.trace;
    const facts = types.isProxy(call.fn) ? undefined : this.#surroundings.spelling.recognize?.(call.fn);
    const trace = facts ? new Trace(this.#surroundings) : traceCall(call, this.#surroundings);
    if (facts) trace.recognized.add(facts);
    this.#traces.set(call.fn, [...earlier, { self: call.self, parameters, trace }]);
    return trace;
  }

  #closureOf(fn: AppFunction): ReturnType<typeof closureOf> {
    if (!this.#closures.has(fn)) this.#closures.set(fn, closureOf(fn));
    const closure = this.#closures.get(fn);
    if (!closure && !this.warnings.length) this.warnings.push({ message: NO_INSPECTOR });
    return closure;
  }
}
