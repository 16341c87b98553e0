import { builtInMember } from './built-in-methods';
import type { Evaluation } from './evaluation';
import {
  assigned,
  choice,
  Choice,
  ClassValue,
  Closure,
  Getter,
  isNullish,
  isPrimitive,
  likely,
  ObjectValue,
  Opaque,
  optionsOf,
  UNKNOWN,
  type Value,
} from './values';

/** No chain of calls that means something is longer. */
const MAX_PATH = 2000;
const MAX_PROTOTYPES = 30;
const MAX_PLAIN_VALUES = 300_000;

export function getMember(owner: Value, key: string): Value {
  if (owner instanceof Choice) {
    const owners = owner.options.filter((each) => !isNullish(each));
    if (!owners.length) return choice(undefined);
    const members = owners.map((each) => getMember(each, key));
    // An object that may be missing would end the app if it were, so its members are as sure as ever.
    return owners.length === 1 && owners[0] instanceof ObjectValue ? members[0] : choice(...members);
  }
  if (owner instanceof Opaque) return opaqueMember(owner, key);
  if (!(owner instanceof ObjectValue)) return isNullish(owner) ? UNKNOWN : builtInMember(owner, key);

  let holder: Value = owner;
  for (let depth = 0; holder instanceof ObjectValue && depth < MAX_PROTOTYPES; depth++) {
    const held = holder.properties.get(key);
    if (held instanceof Getter) return held.get(owner);
    if (held !== undefined || holder.properties.has(key)) return held;
    if (holder.fallback) return holder.fallback(key);
    holder = holder.prototype;
  }
  if (key === 'prototype' && owner instanceof Closure) {
    owner.properties.set(key, new ObjectValue());
    return getMember(owner, key);
  }
  return holder instanceof Opaque ? opaqueMember(holder, key) : builtInMember(owner, key);
}

function opaqueMember(owner: Opaque, key: string): Value {
  if (owner === UNKNOWN || owner.path.length > MAX_PATH) return UNKNOWN;
  if (key === 'default' && !owner.path) return owner;
  if (!owner.members.has(key)) {
    owner.members.set(key, new Opaque(owner.origin, owner.path ? `${owner.path}.${key}` : key, owner, key));
  }
  return owner.members.get(key);
}

/** Follows a chain of keys, and gives `undefined` where it breaks off. */
export function dig(owner: Value, ...keys: string[]): Exclude<Value, Choice> {
  return likely(keys.reduce((value, key) => (isNullish(value) ? undefined : getMember(value, key)), owner));
}

export function setMember(owner: Value, key: string, value: Value, run: Evaluation): void {
  for (const each of optionsOf(owner)) {
    if (each instanceof Opaque) {
      if (each === UNKNOWN) continue;
      if (!each.members.has(key)) each.written.add(key);
      // A request's parts stay what they were, as later checks are still about what was sent.
      if (!run.observer) each.members.set(key, value);
    } else if (Array.isArray(each) && Number(key) <= each.length) each[Number(key)] = value;
    else if (each instanceof ObjectValue) {
      const old = each.properties.has(key) ? getMember(each, key) : undefined;
      each.properties.set(key, assigned(old, value, run.condition, each.madeUnder));
    }
  }
}

export function createObject(run: Evaluation, properties?: Record<string, Value>): ObjectValue {
  return Object.assign(new ObjectValue(properties), { madeUnder: run.condition });
}

/** The own properties that are known. */
export function entriesOf(value: Value): [string, Value][] {
  const owner = likely(value);
  if (Array.isArray(owner)) return owner.map((item, index) => [String(index), item]);
  return owner instanceof ObjectValue ? owner.keys().map((key) => [key, getMember(owner, key)]) : [];
}

/** Does what `...source` does in an object. */
export function copyProperties(target: ObjectValue, source: Value, run: Evaluation): void {
  for (const each of optionsOf(source).toReversed()) {
    const spreads = each instanceof Opaque ? [each] : each instanceof ObjectValue ? each.spreads : [];
    if (spreads.length) target.spreads = [...new Set([...target.spreads, ...spreads])];
    if (each instanceof Opaque) target.prototype = each;
    if (!(each instanceof ObjectValue)) continue;
    if (each.prototype instanceof Opaque) target.prototype = each.prototype;
    if (each === run.env) target.fallback = each.fallback;
    run.step(each.properties.size);
    for (const key of each.keys()) {
      const held = each.properties.get(key);
      if (source instanceof Choice) {
        const values = [getMember(each, key), getMember(target, key)];
        target.properties.set(key, choice(...(each === likely(source) ? values : values.reverse())));
      } else {
        const isDeferred = held instanceof Getter || !each.properties.has(key);
        target.properties.set(key, isDeferred ? new Getter(() => getMember(each, key)) : held);
      }
    }
  }
}

/** A value as ordinary data. `convert` says what stands for a function, a class or an opaque value. */
export function toPlain(value: Value, convert: (value: Value) => unknown = () => undefined): unknown {
  const around = new Set<Value>();
  let count = 0;
  const visit = (given: Value): unknown => {
    const each = likely(given);
    if (isPrimitive(each) || each instanceof RegExp) return each;
    if (each instanceof Opaque || each instanceof Closure || each instanceof ClassValue) return convert(each);
    if (around.has(each) || around.size > MAX_PROTOTYPES || ++count > MAX_PLAIN_VALUES) return undefined;
    around.add(each);
    const plain = Array.isArray(each)
      ? each.map(visit)
      : Object.fromEntries(entriesOf(each).map(([key, held]) => [key, visit(held)]));
    around.delete(each);
    return plain;
  };
  return visit(value);
}

export function fromPlain(data: unknown): Value {
  if (isPrimitive(data)) return data;
  if (Array.isArray(data)) return data.map(fromPlain);
  const object = new ObjectValue();
  for (const [key, value] of Object.entries(data)) object.properties.set(key, fromPlain(value));
  return object;
}
