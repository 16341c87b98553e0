import { types } from 'node:util';
import type { AppFunction, ScanWarning } from '../adapter';
import { openClosure, type VariableLookup } from '../closures/closure-of';
import { isPackaged } from '../closures/location-of';
import { isChosenHeader } from '../headers/is-chosen-header';
import type { InputLocation, RouteFacts } from '../route-facts';
import { factsOf, type RouteOutline } from './facts-of';
import type { LiveCall, RequestSpelling } from './request-spelling';
import { seenFacts, storedFacts } from './seen-facts';
import { traceCall } from './trace-call';
import { Trace, type SeenField, type Surroundings } from './walk/trace';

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
  readonly #traces = new Map<AppFunction, { self: unknown; parameters: string; trace: Trace }[]>();

  constructor(spelling: RequestSpelling) {
    this.#surroundings = { spelling, openClosure: (fn) => this.#openClosure(fn) };
  }

  /**
   * Give it all that the route runs, in order: where none of it can reach the query or the body, the facts
   * say that there is none, unless the route `passesOn`.
   */
  read(functions: readonly (AppFunction | LiveCall)[], route: RouteOutline = {}): RouteFacts[] {
    const facts: RouteFacts[] = [];
    const supplied: string[] = [];
    const unread = new Set<InputLocation>(route.passesOn || !functions.length ? [] : ['query', 'body']);
    const calls = functions.map((each): LiveCall => (typeof each === 'function' ? { fn: each } : each));
    for (const call of calls) {
      const trace = this.#traceOf(call);
      supplied.push(...trace.supplied);
      // What shared middleware checks for some requests only is mostly meant for other routes.
      const checks = trace.checks.filter(({ doubtful }) => !(call.shared && doubtful));
      facts.push(...trace.recognized, ...factsOf(checks, route, supplied));
      const reached = call.shared ? trace.named.map((field) => field.in) : trace.reached;
      for (const location of reached) unread.delete(location);
    }
    facts.push(...this.#uses(calls, facts));
    const absent = [...unread].filter((location) => !facts.some(({ inputs }) => inputs?.[location]));
    const inputs = Object.fromEntries(
      absent.map((location) => [location, { type: 'object', properties: {} }]),
    );
    return absent.length ? [...facts, { source: 'handler', inputs }] : facts;
  }

  /** The headers that these functions read, such as the guards of a route. Credentials are left out. */
  readHeaders(calls: readonly LiveCall[]): RouteFacts[] {
    const named = calls.flatMap((call) => this.#traceOf(call).named);
    return seenFacts(named.filter((field) => field.in === 'header' && isChosenHeader(field.name)));
  }

  /** What a route is seen to do with its fields. It adds none to a part that a validator speaks for. */
  #uses(calls: readonly LiveCall[], facts: readonly RouteFacts[]): RouteFacts[] {
    const handler = calls.at(-1);
    if (!handler || facts.some(({ warnings }) => warnings?.length)) return [];
    const changed = new Set(calls.flatMap((call) => [...this.#traceOf(call).changed]));
    const trace = this.#traceOf(handler);
    const isOpen = ({ in: location, name }: SeenField): boolean =>
      (location === 'query' || location === 'body') &&
      name !== 'length' &&
      !changed.has(`${location}.${name}`) &&
      !facts.some(({ inputs }) => inputs?.[location]);
    const named = trace.named.filter(isOpen);
    // The source reader does better on the app's own code, but it does not open packages.
    const isInPackages = named.length > 0 && staysInPackages(trace);
    const stored = trace.stored.filter(({ name }) => !changed.has(`body.${name}`));
    const sure = stored.filter((field) => isOpen(field) && !field.ifValidated);
    const seen = [...(isInPackages ? named : []), ...trace.searched.filter(isOpen), ...sure];
    return [...seenFacts(seen), ...storedFacts(stored)];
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

  #openClosure(fn: AppFunction): VariableLookup | undefined {
    const closure = openClosure(fn);
    if (!closure && !this.warnings.length) this.warnings.push({ message: NO_INSPECTOR });
    return closure;
  }
}

/** Built-in functions have no file, and count neither way. */
function staysInPackages({ entered }: Trace): boolean {
  return entered.every(({ fn }) => isPackaged(fn) ?? true) && entered.some(({ fn }) => isPackaged(fn));
}
