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

/** Half of a surrogate pair, as `slice` leaves it, becomes U+FFFD. Model APIs refuse a request that holds one. */
export function wellFormedText(text: string): string {
  return /[\ud800-\udfff]/.test(text) ? text.replace(/\p{Cs}/gu, '\ufffd') : text;
}

const ESCAPE = /\\(?:ud[89ab]..\\ud[c-f]..|(ud[89a-f]..)|.)/gi;

/** The same for JSON text, where such a half is written as an escape. */
export function wellFormedJson(json: string): string {
  if (!/\\ud[89a-f]/i.test(json)) return json;
  return json.replace(ESCAPE, (escape, half?: string) => (half ? '\ufffd' : escape));
}
