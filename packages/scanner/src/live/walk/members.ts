import { types } from 'node:util';
import type { AppFunction } from '../../adapter';
import { descriptorOf, isObject, keysOf, peek } from '../peek';
import { libraryMember } from './build-schema';
import { enter, loseSight } from './enter';
import { memberOfUrl } from './request-url';
import { fieldOf, requestAt } from './spelled-request';
import type { Trace } from './trace';
import { either, isNullish, live, NOTHING, UNKNOWN, type Fields, type Part, type Value } from './value';

/** Longer collections are data, not configuration. */
const MAX_ENTRIES = 200;

/** A property of a value. Without a `key`, it is one that depends on the request. */
export function memberOf(owner: Value, key: string | undefined, trace: Trace): Value {
  if (owner.kind === 'either') {
    const present = owner.options.filter((option) => !isNullish(option));
    return either(present.map((option) => memberOf(option, key, trace)));
  }
  if (owner.kind === 'part') return fieldOf(owner, key, trace);
  if (owner.kind === 'instance') return memberOf(owner.data, key, trace);
  if (key === undefined) return anyMemberOf(owner, trace);
  switch (owner.kind) {
    case 'request':
      return requestAt(`${owner.path}.${key}`, trace);
    case 'global':
      return { kind: 'global', path: `${owner.path}.${key}` };
    case 'matched':
      return owner.name ? UNKNOWN : { kind: 'matched', name: key };
    case 'url':
      return memberOfUrl(key);
    case 'list':
      if (key === 'length') return owner.items.includes(UNKNOWN) ? UNKNOWN : live(owner.items.length);
      return /^\d+$/.test(key) ? (owner.items[Number(key)] ?? NOTHING) : UNKNOWN;
    case 'fields':
      return owner.fields.get(key) ?? either(owner.spreads.map((each) => memberOf(each, key, trace)));
    case 'live':
      return libraryMember(owner, key) ?? liveMember(owner.value, key, trace);
    default:
      return UNKNOWN;
  }
}

function liveMember(owner: unknown, key: string, trace: Trace): Value {
  if (!isObject(owner)) return owner === undefined || owner === null ? NOTHING : UNKNOWN;
  const descriptor = descriptorOf(owner, key);
  if (descriptor === 'hidden' || key.startsWith('#')) return UNKNOWN;
  // Compilers put exports behind getters. A getter is read like any other function, and not run.
  const getter = peek(descriptor, 'get') as AppFunction | undefined;
  return getter ? enter(getter, { args: [], self: live(owner) }, trace) : live(descriptor?.value);
}

function anyMemberOf(owner: Value, trace: Trace): Value {
  const entries = owner.kind === 'request' ? undefined : entriesOf(owner, trace);
  if (!entries) return loseSight([owner], trace);
  return either([UNKNOWN, ...entries.map(([, value]) => value)]);
}

/** The keys and values of an object, where all are known. */
export function entriesOf(owner: Value, trace: Trace): [string, Value][] | undefined {
  if (owner.kind === 'fields') return owner.spreads.length ? undefined : [...owner.fields];
  if (owner.kind === 'list') return owner.items.map((item, index) => [String(index), item]);
  if (isNullish(owner)) return [];
  const keys = owner.kind === 'live' ? keysOf(owner.value) : undefined;
  return keys && keys.length <= MAX_ENTRIES
    ? keys.map((key) => [key, memberOf(owner, key, trace)])
    : undefined;
}

/** The items of an array, where all are known. */
export function itemsOf(owner: Value, trace: Trace): Value[] | undefined {
  if (owner.kind === 'list') return [...owner.items];
  if (owner.kind !== 'live' || types.isProxy(owner.value) || !Array.isArray(owner.value)) return undefined;
  return owner.value.length > MAX_ENTRIES ? undefined : entriesOf(owner, trace)?.map(([, item]) => item);
}

export function spreadInto(target: Fields, source: Value, trace: Trace): void {
  const entries = source.kind === 'fields' ? source.fields : entriesOf(source, trace);
  for (const [key, value] of entries ?? []) target.fields.set(key, value);
  if (source.kind === 'fields') target.spreads.push(...source.spreads);
  else if (!entries) target.spreads.push(source);
}

/** Notes an assignment to a property. Nothing of the app's is changed. */
export function setMember(owner: Value, key: string | undefined, value: Value, trace: Trace): void {
  if (owner.kind === 'fields' && key !== undefined && !trace.ruledOut) {
    const old = owner.fields.get(key);
    owner.fields.set(key, old && trace.doubt ? either([old, value]) : value);
  } else if (owner.kind === 'list' && key !== undefined && /^\d{1,2}$/.test(key)) {
    while (owner.items.length < Number(key)) owner.items.push(NOTHING);
    owner.items[Number(key)] = value;
  } else {
    if (owner.kind === 'fields' && key === undefined) owner.spreads.push(UNKNOWN);
    if (owner.kind === 'part' && key) noteSupplied(owner, [key], trace);
    if (owner.kind === 'request' && value.kind === 'fields') {
      for (const each of value.spreads)
        if (each.kind === 'part') noteSupplied(each, value.fields.keys(), trace);
    }
    loseSight([value], trace);
  }
}

/** A field that is set before anything has read its part can't come from the caller. */
function noteSupplied(part: Part, keys: Iterable<string>, trace: Trace): void {
  if (part.path.length) return;
  for (const key of keys) {
    trace.changed.add(`${part.in}.${key}`);
    if (!trace.doubt && !trace.reached.has(part.in)) trace.supplied.add(`${part.in}.${key}`);
  }
}
