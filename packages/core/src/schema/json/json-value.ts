/** Writes JSON as x-scan sends it: a bigint becomes text. Gives `undefined` for what JSON leaves out. */
export function toJsonText(value: unknown): string | undefined {
  return JSON.stringify(value, (_key, item: unknown) => (typeof item === 'bigint' ? item.toString() : item));
}

/** A value as it arrives after travelling as JSON. */
export function toJsonValue(value: unknown): unknown {
  const text = toJsonText(value);
  return text === undefined ? undefined : JSON.parse(text);
}

export function sameJson(a: unknown, b: unknown): boolean {
  return toJsonText(a) === toJsonText(b);
}

export function uniqueJson<T>(values: readonly T[]): T[] {
  return [...new Map(values.map((value) => [toJsonText(value), value])).values()];
}
