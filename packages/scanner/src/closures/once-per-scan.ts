import type { AppFunction } from '../adapter';

/**
 * Remembers what was read from each function until the running code yields. A scan is synchronous, so the app can't
 * change a variable during it, and its routes mostly lead to the same functions.
 */
export function oncePerScan<Result>(read: (fn: AppFunction) => Result): (fn: AppFunction) => Result {
  const known = new Map<AppFunction, Result>();
  return (fn) => {
    if (known.has(fn)) return known.get(fn) as Result;
    if (!known.size) void Promise.resolve().then(() => known.clear());
    const result = read(fn);
    known.set(fn, result);
    return result;
  };
}
