type Preprocess = (value: unknown, context: object) => unknown;

/**
 * Whether a preprocess function stands in for a missing value, as `(page) => page ?? 1` does. The only way
 * to know is to call it, as zod's own `isOptional()` would. An async one may reach out, and is left alone.
 */
export function fillsInMissing(preprocess: Preprocess | undefined): boolean {
  if (!preprocess || preprocess.constructor.name === 'AsyncFunction') return false;
  try {
    const value = preprocess(undefined, { path: [], issues: [], addIssue: () => undefined });
    if (value instanceof Promise) value.catch(() => undefined);
    return isDeliberate(value);
  } catch {
    return false;
  }
}

/** A mere conversion of `undefined` gives NaN, an invalid date, or something with `undefined` in it. */
function isDeliberate(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isDeliberate);
  if (value instanceof Date) return isDeliberate(value.getTime());
  if (typeof value === 'string') return !/undefined/i.test(value);
  return value !== undefined && !Number.isNaN(value);
}
