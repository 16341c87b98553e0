import type { Slot } from './slot';

/** What an expression is known to hold. */
export type Value = Carrier | Data | Lookup | Holder;

/** An object of the framework through which the request's data is reached. */
interface Carrier {
  kind: 'request' | 'response' | 'context' | 'honoRequest' | 'fetchRequest' | 'url' | 'parsedUrl' | 'files';
}

/** A value that the caller sent, or a copy in which the app has replaced or removed the `supplied` fields. */
export interface Data {
  kind: 'data';
  slot: Slot;
  supplied: ReadonlySet<string>;
  isCopy?: boolean;
}

/** Fields behind `.get(name)`: URLSearchParams, FormData or Headers. */
interface Lookup {
  kind: 'lookup';
  slot: Slot;
}

/** An object of the app's that has the value under a key, as in `{ input: req.body }`. */
interface Holder {
  kind: 'holder';
  key: string;
  held: Value;
}

export function dataIn(slot: Slot | undefined): Data | undefined {
  return slot && { kind: 'data', slot, supplied: new Set() };
}

/** The value as a copy that lacks the caller's fields of these names. */
export function without(value: Value, names: readonly string[]): Value | undefined {
  if (value.kind === 'holder') return names.includes(value.key) ? undefined : value;
  return value.kind === 'data'
    ? { ...value, supplied: new Set([...value.supplied, ...names]), isCopy: true }
    : value;
}
