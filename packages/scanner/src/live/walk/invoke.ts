import { types } from 'node:util';
import { isSchema } from '@x/core';
import type { AppFunction } from '../../adapter';
import { isPackaged } from '../../closures/location-of';
import { oncePerScan } from '../../closures/once-per-scan';
import { sourceOf } from '../parse-function';
import { isObject, keysOf, peek } from '../peek';
import { buildSchema } from './build-schema';
import { callBuiltIn } from './built-ins';
import { enter, enterInline, loseSight } from './enter';
import { memberOf } from './members';
import { noteStored } from './note-stored';
import { parseUrl, readFromUrl } from './request-url';
import { checkByFunction, checkByMethod } from './schema-calls';
import { callOnRequest, locationsBehind } from './spelled-request';
import type { Trace } from './trace';
import {
  contentsOf,
  either,
  fields,
  isNullish,
  list,
  liveValue,
  NOTHING,
  UNKNOWN,
  type Call,
  type Value,
} from './value';

/** How many calls deep data is followed once it has left the request. Further down lie database drivers. */
const MAX_DISTANCE = 4;
const MAKES_SCHEMA = /\.object\)?\(|schema/i;
const MAX_FACTORY_LENGTH = 3000;

/** What a call would give. */
export function invoke(call: Call, trace: Trace): Value {
  const { callee, self, args } = call;
  const split = self?.kind === 'either' ? self : callee.kind === 'either' ? callee : undefined;
  if (split) {
    const options = split.options.filter((option) => !isNullish(option));
    const calls = options.map((option) =>
      split === self
        ? { ...call, self: option, callee: memberOf(option, call.name, trace) }
        : { ...call, callee: option },
    );
    return either(
      calls.map((each) => trace.when(calls.length === 1 || undefined, () => invoke(each, trace))),
    );
  }
  if (callee.kind === 'request') {
    loseSight(args, trace);
    return callOnRequest(callee.path, args, trace);
  }
  if (noteStored(call, trace)) return loseSight(args, trace);
  const known =
    recognize(call, trace) ??
    readFromUrl(call, trace) ??
    checkByMethod(call, trace) ??
    buildSchema(call, trace) ??
    callBuiltIn(call, trace);
  if (known) return known;
  if (callee.kind === 'inline') return enterInline(callee, call);

  const checks = trace.checks.length;
  const result = follow(call, trace);
  return trace.checks.length === checks && checkByFunction(call, trace) ? UNKNOWN : result;
}

/** What `new` would give. */
export function construct(call: Call, trace: Trace): Value {
  const { callee, args } = call;
  noteStored({ self: callee, name: 'new', args }, trace);
  loseSight(args, trace);
  if (callee.kind === 'global' && callee.path === 'Array') return list([]);
  return callee.kind === 'live'
    ? { kind: 'instance', type: callee.value, data: fields([], [UNKNOWN]) }
    : (parseUrl(call) ?? UNKNOWN);
}

/** Asks the adapter about a library's middleware that is given the request. */
function recognize({ callee, self, args }: Call, trace: Trace): Value | undefined {
  if (args[0]?.kind !== 'request') return undefined;
  for (const candidate of [liveValue(self), liveValue(callee)]) {
    const facts =
      isObject(candidate) && !types.isProxy(candidate) && trace.surroundings.spelling.recognize?.(candidate);
    if (!facts) continue;
    if (!trace.ruledOut) trace.recognized.add(facts);
    return loseSight(args.slice(1), trace);
  }
  return undefined;
}

/** Goes into a live function, if it may get at the request or make a schema. */
function follow(call: Call, trace: Trace): Value {
  const { callee, self = NOTHING, args } = call;
  // A method of the request that the spelling doesn't list, such as `c.json()`, reads no part.
  const given = self.kind === 'request' ? args : [self, ...args];
  const fn = liveValue(callee);
  // A hook that the middleware's options leave out, as in `if (options.skip) options.skip(req)`.
  if (trace.ruledOut && isNullish(callee) && isObject(liveValue(self))) return UNKNOWN;
  if (typeof fn !== 'function' || isSchema(liveValue(self))) return loseSight(given, trace);

  const contents = contentsOf(args);
  const { spelling } = trace.surroundings;
  const hasRequest = contents.some(
    (each) => each.kind === 'request' && locationsBehind(each.path, spelling).length,
  );
  if (!hasRequest && !isWorthFollowing(fn as AppFunction, contents, trace)) return loseSight(given, trace);

  const { distance } = trace;
  trace.distance = hasRequest ? 0 : distance + 1;
  const result = enter(fn as AppFunction, call, trace);
  trace.distance = distance;
  loseSight(
    contents.filter(({ kind }) => kind === 'inline'),
    trace,
  );
  return result;
}

function isWorthFollowing(fn: AppFunction, contents: readonly Value[], trace: Trace): boolean {
  if (trace.distance >= MAX_DISTANCE) return false;
  const mayUseSchema = () => makesSchema(fn) || contents.some((each) => holdsSchema(liveValue(each)));
  if (!contents.some(isRequestData)) return mayUseSchema();
  // A single field that the app hands to a library is on its way to a query or a hash. A validator would hold a schema.
  const isField = (value: Value) => value.kind === 'part' && value.path.length > 0;
  const leavesApp =
    contents.filter(isRequestData).every(isField) &&
    isPackaged(fn) &&
    !(trace.caller && isPackaged(trace.caller));
  if (leavesApp && !mayUseSchema()) return false;
  // A generic validator has a branch for each type, and each calls it again. What is ruled out judges nothing,
  // so one look at it is enough.
  if (!trace.ruledOut) return true;
  const isNew = !trace.seenRuledOut.has(fn);
  trace.seenRuledOut.add(fn);
  return isNew;
}

function isRequestData(value: Value): boolean {
  return value.kind === 'part' || value.kind === 'matched' || (value.kind === 'url' && value.isParsed);
}

function holdsSchema(value: unknown): boolean {
  return isSchema(value) || (keysOf(value) ?? []).slice(0, 8).some((key) => isSchema(peek(value, key)));
}

const makesSchema = oncePerScan((fn) => {
  const source = sourceOf(fn);
  return source.length < MAX_FACTORY_LENGTH && MAKES_SCHEMA.test(source);
});
