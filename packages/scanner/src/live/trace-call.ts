import type { LiveCall } from './request-spelling';
import { enter, loseSight } from './walk/enter';
import { requestAt } from './walk/spelled-request';
import { Trace, type Surroundings } from './walk/trace';
import { live, UNKNOWN, type Value } from './walk/value';

/** The most parameters that a framework gives a function. Those that the spelling doesn't name are unknown. */
const PARAMETERS = 4;

/** Walks a function that a route runs, and all that it hands the request to. */
export function traceCall({ fn, self, parameters }: LiveCall, surroundings: Surroundings): Trace {
  const trace = new Trace(surroundings);
  const given = parameters ?? surroundings.spelling.parameters;
  const args = Array.from({ length: Math.max(given.length, PARAMETERS) }, (_, index): Value => {
    const parameter = given[index];
    if (typeof parameter !== 'object') return parameter ? requestAt(parameter, trace) : UNKNOWN;
    return { kind: 'part', in: parameter.in, path: parameter.name ? [parameter.name] : [] };
  });
  for (const each of args) if (each.kind === 'part') trace.reached.add(each.in);
  try {
    loseSight([enter(fn, { args, self: self === undefined ? UNKNOWN : live(self) }, trace)], trace);
  } catch {
    // The walk met one of its limits. What it found stands, and the rest may read anything.
    trace.reached.add('query').add('body');
  }
  return trace;
}
