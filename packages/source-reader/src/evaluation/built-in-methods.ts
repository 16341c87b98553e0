import { callValue, forEachItem } from './calls';
import { toPlain } from './members';
import { hasKey, MAX_TEXT } from './operators';
import {
  choice,
  Choice,
  ClassValue,
  Closure,
  Collection,
  conditionsBetween,
  derive,
  flatten,
  isPrimitive,
  itemsOf,
  likely,
  Native,
  Opaque,
  truthOf,
  UNKNOWN,
  type Call,
  type Condition,
  type ObjectValue,
  type Primitive,
  type Value,
} from './values';

type Method<Self> = (self: Self, args: Value[], call: Call) => Value;

const TEXT_METHODS = new Set(
  `at charAt concat endsWith includes indexOf lastIndexOf localeCompare match replace replaceAll search slice split
  startsWith substr substring toLowerCase toString toUpperCase trim trimEnd trimStart`.split(/\s+/),
);

/** The properties that JavaScript itself gives to texts, lists, functions and objects. */
export function builtInMember(
  owner: Exclude<Primitive, null | undefined> | RegExp | Value[] | ObjectValue,
  key: string,
): Value {
  const bound = <Self>(self: Self, methods: Record<string, Method<Self>>): Value => {
    const method = Object.hasOwn(methods, key) ? methods[key] : undefined;
    return method && new Native((args, call) => method(self, args, call));
  };
  if (typeof owner === 'string' || Array.isArray(owner)) {
    const isSure = typeof owner === 'string' || !owner.includes(UNKNOWN);
    if (key === 'length') return isSure ? owner.length : UNKNOWN;
    if (/^\d+$/.test(key)) return owner[Number(key)] ?? (isSure ? undefined : UNKNOWN);
  }
  if (Array.isArray(owner)) return bound(owner, LIST_METHODS) ?? (key in [] ? UNKNOWN : undefined);
  if (owner instanceof RegExp) {
    return key === 'source' ? owner.source : (bound(owner, { test: testText }) ?? UNKNOWN);
  }
  if (isPrimitive(owner)) {
    if (TEXT_METHODS.has(key))
      return new Native((args, call) => callTextMethod(String(owner), key, args, call));
    return key in Object(owner) ? UNKNOWN : undefined;
  }
  if (owner instanceof Collection)
    return key === 'size' ? owner.entries.size : bound(owner, COLLECTION_METHODS);
  if (owner instanceof Closure && key === 'length') return owner.node.parameters.length;
  if (owner instanceof Closure && key === 'name') return owner.node.name?.getText() ?? UNKNOWN;
  const isFunction = owner instanceof Closure || owner instanceof Native || owner instanceof ClassValue;
  return bound(owner, isFunction ? FUNCTION_METHODS : OBJECT_METHODS);
}

/** The app's patterns are tried only where they cannot take long: on short texts, and with no repeated group. */
export function isQuickPattern({ source }: RegExp, text: string): boolean {
  const plain = source.replace(/\\.|\[[^\]]*\]/g, '_');
  const repeats = plain.match(/[*+{]/g)?.length ?? 0;
  const branches = plain.match(/[?|]/g)?.length ?? 0;
  return text.length <= 200 && repeats <= 3 && branches <= 10 && !/\)[*+{]/.test(plain);
}

function testText(pattern: RegExp, [text]: Value[], { run }: Call): Value {
  return derive([text], (known) => {
    if (typeof known !== 'string' || !isQuickPattern(pattern, known)) return UNKNOWN;
    run.step(known.length);
    return known.search(pattern) >= 0;
  });
}

function callTextMethod(text: string, name: string, args: Value[], call: Call): Value {
  return derive(args, (...known) => {
    const given = known.map((each) =>
      each instanceof Closure ? (...parts: Value[]) => toPlain(callValue(each, parts, call)) ?? '\0' : each,
    );
    const isUsable = (each: unknown): boolean =>
      each instanceof RegExp ? isQuickPattern(each, text) : isPrimitive(each);
    const makesPattern = /^(match|search)$/.test(name) && !(known[0] instanceof RegExp);
    const mayGrow =
      name.startsWith('replace') && text.length * String(toPlain(known[1])).length > MAX_TEXT * 10;
    if (makesPattern || mayGrow || !given.every(isUsable)) return UNKNOWN;
    call.run.step(known[0] instanceof RegExp ? text.length : text.length >> 5);
    const method = Reflect.get(String.prototype, name) as (...args: unknown[]) => Primitive | string[];
    if (name === 'replaceAll' && known[0] instanceof RegExp && !known[0].global) return UNKNOWN;
    const result = method.apply(text, given);
    const isLost = typeof result === 'string' && (result.length > MAX_TEXT || result.includes('\0'));
    return isLost ? UNKNOWN : Array.isArray(result) ? [...result] : result;
  });
}

/** The conditions under which lists were made. Where none is noted, any condition makes an added item doubtful. */
export const listConditions = new WeakMap<Value[], Condition>();

function added(list: Value[], items: Value[], { run }: Call): Value[] {
  const isSure = !conditionsBetween(run.condition, listConditions.get(list)).length;
  return isSure ? items : items.map((item) => choice(item));
}

function results(list: Value[], callback: Value, call: Call): Value[] {
  return forEachItem(list, call, (item, index) =>
    callValue(callback, [item, index, list], { ...call, self: undefined }),
  );
}

function mapItems(list: Value[], [callback]: Value[], call: Call): Value[] {
  return results(list, callback, call).map((result, index) =>
    list[index] instanceof Choice ? choice(result) : result,
  );
}

function filterItems(list: Value[], [callback]: Value[], call: Call): Value[] {
  return results(list, callback, call).flatMap((test, index) => {
    const truth = truthOf(test);
    return truth === false ? [] : [truth ? list[index] : choice(list[index])];
  });
}

function someOf(tests: Value[]): Value {
  if (tests.some((test) => truthOf(test) === true)) return true;
  return derive(tests, (...known) => known.some(Boolean));
}

function compare(a: Value, b: Value, callback: Value, call: Call): number {
  if (callback) return Number(toPlain(callValue(callback, [a, b], call))) || 0;
  return typeof a === 'string' && typeof b === 'string' ? Number(a > b) - Number(a < b) : 0;
}

function copied(items: Value[], { run }: Call): Value[] {
  run.step(items.length);
  return items;
}

const LIST_METHODS: Record<string, Method<Value[]>> = {
  push: (list, items, call) => list.push(...added(list, items, call)),
  unshift: (list, items, call) => list.unshift(...added(list, items, call)),
  pop: (list) => list.pop(),
  shift: (list) => list.shift(),
  splice: (list, [start, count = list.length, ...items]) =>
    typeof start === 'number' && typeof count === 'number' ? list.splice(start, count, ...items) : UNKNOWN,
  at: (list, [index]) => (typeof index === 'number' ? list.at(index) : UNKNOWN),
  slice: (list, args, call) => derive(args, (...known) => copied(list.slice(...(known as number[])), call)),
  concat: (list, others, call) =>
    copied(
      [...list, ...others.flatMap((each) => (Array.isArray(likely(each)) ? itemsOf(each) : [each]))],
      call,
    ),
  flat: (list, _, call) => copied(flatten(list), call),
  reverse: (list) => list.reverse(),
  sort: (list, [callback], call) => copied(list, call).sort((a, b) => compare(a, b, callback, call)),
  join: (list, [separator = ','], call) =>
    derive([separator, ...copied(list, call)], (...known) => {
      const [glue = '', ...texts] = known.map((each) => (isPrimitive(each) ? String(each ?? '') : '\0'));
      const length = texts.reduce((sum, text) => sum + text.length + glue.length, 0);
      return length > MAX_TEXT || [glue, ...texts].includes('\0') ? UNKNOWN : texts.join(glue);
    }),
  includes: (list, [item], call) => derive([item, ...copied(list, call)], (one, ...all) => all.includes(one)),
  indexOf: (list, [item], call) => derive([item, ...copied(list, call)], (one, ...all) => all.indexOf(one)),
  entries: (list, _, call) => copied(list, call).map((item, index) => [index, item]),
  values: (list) => list,
  forEach: (list, [callback], call) => void results(list, callback, call),
  map: mapItems,
  flatMap: (list, args, call) => LIST_METHODS.concat?.([], mapItems(list, args, call), call),
  filter: filterItems,
  find: (list, args, call) => filterItems(list, args, call)[0],
  some: (list, [callback], call) => someOf(results(list, callback, call)),
  every: (list, [callback], call) =>
    derive(results(list, callback, call), (...known) => known.every(Boolean)),
  reduce(list, [callback, ...start], call) {
    const items = start.length ? list : list.slice(1);
    let result = start.length ? start[0] : list[0];
    forEachItem(items, call, (item, index) => (result = callValue(callback, [result, item, index], call)));
    return result;
  },
};

const COLLECTION_METHODS: Record<string, Method<Collection>> = {
  add: (self, [item], { run }) => {
    const isSure = !conditionsBetween(run.condition, self.madeUnder).length;
    self.entries.set(isSure || self.entries.has(item) ? item : choice(item), item);
    return self;
  },
  set: (self, [key, value]) => {
    self.entries.set(likely(key), value);
    return self;
  },
  get: ({ entries }, [key]) =>
    key === UNKNOWN || !entries.has(likely(key)) ? missing(entries, key) : entries.get(likely(key)),
  has: ({ entries }, [key]) =>
    (key !== UNKNOWN && entries.has(likely(key))) || (missing(entries, key) ?? false),
  delete: ({ entries }, [key]) => entries.delete(key),
  keys: ({ entries }, _, call) => copied([...entries.keys()], call),
  values: ({ entries }, _, call) => copied([...entries.values()], call),
  entries: ({ entries }, _, call) => copied([...entries], call),
  forEach: ({ entries }, [callback], call) => {
    for (const [key, value] of [...entries]) callValue(callback, [value, key], call);
    return undefined;
  },
};

function missing(entries: ReadonlyMap<Value, Value>, key: Value): Value {
  return likely(key) instanceof Opaque || entries.has(UNKNOWN) ? UNKNOWN : undefined;
}

const OBJECT_METHODS: Record<string, Method<ObjectValue>> = {
  hasOwnProperty: (self: ObjectValue, [key]: Value[]) => derive([key, self], hasKey),
};

const FUNCTION_METHODS: Record<string, Method<ObjectValue>> = {
  call: (callee, [self, ...args], call) => callValue(callee, args, { ...call, self }),
  apply: (callee, [self, args], call) => callValue(callee, itemsOf(args), { ...call, self }),
  bind(callee, [self, ...args]) {
    if (!(callee instanceof Closure)) {
      return new Native((rest, call) => callValue(callee, [...args, ...rest], { ...call, self }));
    }
    const bound = new Closure(callee.node, callee.scope, callee.base);
    bound.bound = {
      self: callee.bound ? callee.bound.self : self,
      args: [...(callee.bound?.args ?? []), ...args],
    };
    return bound;
  },
};
