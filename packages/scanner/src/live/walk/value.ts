import type { Function as FunctionNode } from 'acorn';
import type { InputLocation } from '../../route-facts';
import type { Scope } from './scope';

/** What is known of an expression's value, short of running it. A promise stands for what it gives. */
export type Value =
  | { kind: 'unknown' }
  /** The very value. `ofLibrary` marks what was read from a validator library or from a schema. */
  | { kind: 'live'; value: unknown; ofLibrary?: boolean }
  /** A global, such as `Object.keys`. */
  | { kind: 'global'; path: string }
  /** The request, or something on the way from it to a part, by its path in the spelling. */
  | { kind: 'request'; path: string }
  | Part
  /** The validated fields, as express-validator's `matchedData` gathers them, or with a `name` one of them. */
  | { kind: 'matched'; name?: string }
  /** The request's URL or its query: as text, or as a `URL` or `URLSearchParams`. */
  | { kind: 'url'; isParsed: boolean }
  | Fields
  | { kind: 'list'; items: Value[] }
  | Inline
  /** A class filled with data, as class-validator takes it. */
  | { kind: 'instance'; type: unknown; data: Value }
  | { kind: 'either'; options: Value[] };

/** A part of the request, or with a `path` a field in it. */
export interface Part {
  kind: 'part';
  in: InputLocation;
  path: string[];
  /** The app fills it in where it is missing. */
  defaulted?: boolean;
}

/** An object made in the function. `spreads` are what was spread into it and has no known keys. */
export interface Fields {
  kind: 'fields';
  fields: Map<string, Value>;
  spreads: Value[];
}

/** A function written inside the one being read. */
export interface Inline {
  kind: 'inline';
  node: FunctionNode;
  scope: Scope;
  wasRead?: boolean;
}

/** A call, with the name and the owner that the callee was reached by. */
export interface Call {
  callee: Value;
  args: Value[];
  self?: Value;
  name?: string;
}

export const UNKNOWN: Value = { kind: 'unknown' };
export const NOTHING: Value = { kind: 'live', value: undefined };

export const live = (value: unknown): Value => ({ kind: 'live', value });
export const list = (items: Value[]): Value => ({ kind: 'list', items });
export const fields = (entries: Iterable<readonly [string, Value]> = [], spreads: Value[] = []): Fields => ({
  kind: 'fields',
  fields: new Map(entries),
  spreads,
});

export function either(values: readonly Value[]): Value {
  const options = values
    .flatMap((value) => (value.kind === 'either' ? value.options : [value]))
    .filter((value, index, all) => all.findIndex((other) => isSame(value, other)) === index);
  return options.length > 1 ? { kind: 'either', options } : (options[0] ?? NOTHING);
}

function isSame(a: Value, b: Value): boolean {
  if (a.kind === 'part' && b.kind === 'part') return a.in === b.in && a.path.join() === b.path.join();
  return a === b || (a.kind === 'live' && b.kind === 'live' && Object.is(a.value, b.value));
}

export function liveValue(value: Value | undefined): unknown {
  return value?.kind === 'live' ? value.value : undefined;
}

/** The property name that a value stands for. */
export function keyOf(value: Value | undefined): string | undefined {
  const key = liveValue(value);
  return typeof key === 'string' || typeof key === 'number' ? String(key) : undefined;
}

export function isNullish(value: Value): boolean {
  return value.kind === 'live' && (value.value === undefined || value.value === null);
}

/** Whether a value is truthy, or nothing where that depends on the request. */
export function truthOf(value: Value): boolean | undefined {
  if (value.kind === 'live') return Boolean(value.value);
  if (value.kind === 'part') return value.path.length ? undefined : true;
  if (value.kind === 'url') return value.isParsed || undefined;
  if (value.kind === 'matched') return value.name ? undefined : true;
  if (value.kind !== 'either') return value.kind === 'unknown' || value.kind === 'global' ? undefined : true;
  const [first, ...others] = value.options.map(truthOf);
  return others.every((other) => other === first) ? first : undefined;
}

/** A value and all that was put into it. */
export function contentsOf(values: readonly Value[]): Value[] {
  const found = new Set(values);
  for (const value of found) for (const inner of childrenOf(value)) found.add(inner);
  return [...found];
}

function childrenOf(value: Value): Value[] {
  if (value.kind === 'fields') return [...value.fields.values(), ...value.spreads];
  if (value.kind === 'list') return value.items;
  if (value.kind === 'instance') return [value.data];
  return value.kind === 'either' ? value.options : [];
}
