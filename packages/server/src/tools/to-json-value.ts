import { wellFormedJson } from '@x/core/internal';

/** A value as a client will read it: dates and bigints as text, instances as plain objects. */
export function toJsonValue(value: unknown): unknown {
  return (JSON.parse(wellFormedJson(stringify({ value }))) as { value?: unknown }).value;
}

/** The JSON of a value, or nothing for one that has none, such as `undefined`. */
export function toJsonText(value: unknown): string | undefined {
  const json = stringify(value) as string | undefined;
  return json && wellFormedJson(json);
}

function stringify(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    // A replacer makes stringify several times slower, so only values that need one pay for it.
    return JSON.stringify(value, (_key, each: unknown) => (typeof each === 'bigint' ? String(each) : each));
  }
}
