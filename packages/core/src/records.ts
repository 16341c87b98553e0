export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function mapValues<T, U>(
  record: Readonly<Record<string, T>>,
  change: (value: T, key: string) => U,
): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}

export function filterEntries<T extends object>(
  record: T,
  keep: (key: string, value: unknown) => boolean,
): T {
  return Object.fromEntries(Object.entries(record).filter(([key, value]) => keep(key, value))) as T;
}

/** Drops the keys that are set to `undefined`, so that spreading the record hides nothing. */
export function withoutUndefined<T extends object>(record: T): T {
  return filterEntries(record, (_key, value) => value !== undefined);
}
