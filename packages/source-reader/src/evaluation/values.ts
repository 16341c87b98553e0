import type ts from 'typescript';
import type { Evaluation } from './evaluation';
import type { Scope } from './scope';

export type Primitive = string | number | boolean | null | undefined;

/** What the source says that an expression holds. */
export type Value = Primitive | RegExp | Value[] | ObjectValue | Opaque | Choice;

/** A test that the source does not settle. The code behind it is read all the same. */
export interface Condition {
  outer: Condition | undefined;
  depth: number;
  /** Whether it holds with the variables that are set, where that can be told. */
  isLikely: boolean | undefined;
}

/** A variable or a property whose value is worked out when it is read. */
export class Getter {
  constructor(readonly get: (self?: Value) => Value) {}

  static once(compute: () => Value): Getter {
    let result: { value: Value } | undefined;
    return new Getter(() => {
      if (!result) {
        result = { value: UNKNOWN };
        result.value = compute();
      }
      return result.value;
    });
  }
}

export class ObjectValue {
  readonly properties = new Map<string, Value | Getter>();
  prototype: Value;
  /** Gives the properties that are not listed, where there may be such. */
  fallback?: (key: string) => Value;
  madeUnder?: Condition;
  /** The opaque values that were spread into it. */
  spreads: readonly Opaque[] = [];

  constructor(properties: Record<string, Value | Getter> = {}) {
    for (const [key, value] of Object.entries(properties)) this.properties.set(key, value);
  }

  keys(): string[] {
    return [...this.properties.keys()];
  }
}

/** A function of the app. */
export class Closure extends ObjectValue {
  /** What `bind` has fixed. */
  bound?: { self: Value; args: Value[] };

  /** @param base What `super` stands for in it. */
  constructor(
    readonly node: ts.FunctionLikeDeclaration,
    readonly scope: Scope,
    readonly base?: Value,
  ) {
    super();
  }
}

/** A class of the app. Its `prototype` is the class that it extends. */
export class ClassValue extends ObjectValue {
  readonly methods = new ObjectValue();

  constructor(
    readonly node: ts.ClassLikeDeclaration,
    readonly scope: Scope,
  ) {
    super();
    this.properties.set('prototype', this.methods).set('name', this.name);
    this.methods.properties.set('constructor', this);
  }

  get name(): string {
    return this.node.name?.text ?? '';
  }
}

export interface Call {
  run: Evaluation;
  node: ts.Node;
  self?: Value;
  isNew?: boolean;
}

export type Behaviour = (args: Value[], call: Call) => Value;

/** A function of JavaScript, Node or a framework, whose effect is modelled. */
export class Native extends ObjectValue {
  constructor(readonly behaviour: Behaviour) {
    super();
  }
}

export function natives(behaviours: Record<string, Behaviour>): Record<string, Native> {
  return Object.fromEntries(Object.entries(behaviours).map(([name, each]) => [name, new Native(each)]));
}

/**
 * A value from outside the app's source, which remembers how it was reached. `z.string().min(1)` has the
 * origin `zod` and the path `z.string().min()`, and leads back to the arguments of each call.
 */
export class Opaque {
  readonly members = new Map<string, Value>();
  /** The members that the app has set without reading them first. */
  readonly written = new Set<string>();
  /** It is surely no falsy value. */
  isObject = false;

  constructor(
    readonly origin: string,
    readonly path = '',
    readonly parent?: Opaque,
    /** Of a member, its key. Of a call's result, the key of what was called. */
    readonly name = '',
    readonly call?: { args: Value[]; node: ts.Node },
  ) {}

  get args(): Value[] {
    return this.call?.args ?? [];
  }

  /** The calls that led to it, the first one first. */
  calls(): Opaque[] {
    return [...(this.parent?.calls() ?? []), ...(this.call ? [this] : [])];
  }
}

/** A value of which nothing is known. */
export const UNKNOWN = new Opaque('');

/** A value that depends on a condition or a variable. Its likeliest option is the first. */
export class Choice {
  constructor(readonly options: readonly Exclude<Value, Choice>[]) {}
}

const MAX_OPTIONS = 8;

export function choice(...values: Value[]): Value {
  const options = [...new Set(values.flatMap((value) => optionsOf(value)))];
  const known = options.filter((each) => !(each instanceof Opaque) || each.isObject);
  const others = options.filter((each) => !known.includes(each));
  if (!known.length && others.length === 1) return others[0];
  return new Choice([...known, ...others].slice(0, MAX_OPTIONS));
}

export function optionsOf(value: Value): readonly Exclude<Value, Choice>[] {
  return value instanceof Choice ? value.options : [value];
}

export function likely(value: Value): Exclude<Value, Choice> {
  return value instanceof Choice ? value.options[0] : value;
}

/** The items of a list. One that may be missing is a `Choice`, and an unknown stretch is one unknown item. */
export function itemsOf(value: Value): Value[] {
  if (Array.isArray(value)) return value;
  if (value instanceof Collection) return value.items();
  if (!(value instanceof Choice)) return value instanceof Opaque ? [value] : [];
  const lists = value.options.map(itemsOf);
  const isInAll = (item: Value): boolean => lists.length > 1 && lists.every((list) => list.includes(item));
  return [...new Set(lists.flat())].map((item) => (isInAll(item) ? item : choice(item)));
}

const MAX_FLATTENED = 5000;

/** The items of nested lists, or the value itself. */
export function flatten(value: Value): Value[] {
  const flat: Value[] = [];
  const pending = [value];
  for (let turns = 0; pending.length; turns++) {
    if (turns > MAX_FLATTENED) return [...flat, UNKNOWN];
    const next = pending.pop();
    if (optionsOf(next).some((each) => Array.isArray(each))) pending.push(...itemsOf(next).toReversed());
    else flat.push(next);
  }
  return flat;
}

/** A `Map` or a `Set`. */
export class Collection extends ObjectValue {
  readonly entries = new Map<Value, Value>();

  constructor(readonly isSet: boolean) {
    super();
  }

  items(): Value[] {
    return this.isSet ? [...this.entries.keys()] : [...this.entries];
  }
}

export function isPrimitive(value: unknown): value is Primitive {
  return typeof value !== 'object' || value === null;
}

/** Whether a value is an object, and no function, class, collection or router. */
export function isPlainObject(value: Value | Getter): value is ObjectValue {
  return value?.constructor === ObjectValue;
}

export function isNullish(value: Value): value is null | undefined {
  return value === undefined || value === null;
}

/** Whether a value is truthy, if that is settled. */
export function truthOf(value: Value): boolean | undefined {
  if (value instanceof Opaque) return value.isObject || undefined;
  if (!(value instanceof Choice)) return Boolean(value);
  return value.options.every((each) => !isPrimitive(each) && truthOf(each)) || undefined;
}

/** The text that a value most likely holds. */
export function textOf(value: Value): string | undefined {
  const text = likely(value);
  return typeof text === 'string' ? text : undefined;
}

/** Applies an operation to the likely values. Its result is no surer than they are. */
export function derive(values: readonly Value[], operation: (...known: Value[]) => Value): Value {
  const known = values.map(likely);
  if (known.some((each) => each instanceof Opaque)) return UNKNOWN;
  const result = operation(...known);
  if (values.some(isGuess)) return choice(result, UNKNOWN);
  return values.some((each) => each instanceof Choice) ? choice(result) : result;
}

/** Whether a value may as well be one that is not known, as with `row.prefix ?? '/api'`. */
export function isGuess(value: Value): boolean {
  return value instanceof Choice && value.options.some((each) => each instanceof Opaque);
}

/** The value of a variable after an assignment, which may lie behind conditions that the variable does not. */
export function assigned(old: Value, value: Value, now?: Condition, madeUnder?: Condition): Value {
  const between = conditionsBetween(now, madeUnder);
  if (!between.length) return value;
  const wins = between.every(({ isLikely }) => isLikely ?? isNullish(old));
  return wins ? choice(value, old) : choice(old, value);
}

/** The conditions in force that were not when something was made. */
export function conditionsBetween(now?: Condition, madeUnder?: Condition): Condition[] {
  const between: Condition[] = [];
  let [own, other] = [now, madeUnder];
  while (own && own !== other) {
    if (other && other.depth >= own.depth) other = other.outer;
    else {
      between.push(own);
      own = own.outer;
    }
  }
  return between;
}

/** Past this depth one more condition says nothing new. */
const MAX_CONDITIONS = 100;

export function nestCondition(outer: Condition | undefined, isLikely: boolean | undefined): Condition {
  const depth = (outer?.depth ?? 0) + 1;
  return outer && depth > MAX_CONDITIONS ? { ...outer, isLikely } : { outer, depth, isLikely };
}
