import type { InputLocation } from '../../route-facts';
import type { RequestSpelling } from '../request-spelling';
import { urlAt } from './request-url';
import type { Trace } from './trace';
import { keyOf, UNKNOWN, type Part, type Value } from './value';

/** What stands at a path of the spelling, such as `req.body` or `c.req`. */
export function requestAt(given: string, trace: Trace): Value {
  const { parts, raw = {}, aliases = {}, parameters } = trace.surroundings.spelling;
  const path = aliases[given] ?? given;
  const location = parts[path];
  if (location) return { kind: 'part', in: location, path: [] };
  for (const each of raw[path] ?? []) trace.reached.add(each);
  const leadsOn = [parts, raw, aliases].some((table) =>
    Object.keys(table).some((key) => extendsPath(key, path)),
  );
  return leadsOn || parameters.includes(path)
    ? { kind: 'request', path }
    : ((raw[path] && urlAt(path)) ?? UNKNOWN);
}

/** The result of a call such as `c.req.query('page')`. */
export function callOnRequest(path: string, [argument]: Value[], trace: Trace): Value {
  const { parts } = trace.surroundings.spelling;
  const name = keyOf(argument);
  if (name && parts[`${path}(${name})`]) return requestAt(`${path}(${name})`, trace);
  const result = requestAt(`${path}()`, trace);
  if (result.kind === 'part')
    return !argument || argument.kind === 'fields' ? result : fieldOf(result, name, trace);
  if (!name) for (const each of locationsBehind(path, trace.surroundings.spelling)) trace.reached.add(each);
  return result;
}

export function fieldOf(part: Part, name: string | undefined, trace: Trace): Value {
  trace.reached.add(part.in);
  if (name === undefined) return UNKNOWN;
  const key = part.in === 'header' ? name.toLowerCase() : name;
  trace.named.push({ in: part.in, name: part.path[0] ?? key });
  return name === 'length' ? UNKNOWN : { ...part, path: [...part.path, key] };
}

/** The parts that can be reached from a path. */
export function locationsBehind(path: string, { parts, raw = {} }: RequestSpelling): InputLocation[] {
  return [...Object.entries(parts), ...Object.entries(raw)].flatMap(([key, locations]) =>
    extendsPath(key, path) ? locations : [],
  );
}

function extendsPath(longer: string, path: string): boolean {
  return longer.startsWith(`${path}.`) || longer.startsWith(`${path}(`);
}
