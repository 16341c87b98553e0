import { readdirSync, readFileSync, statSync, type Dirent, type Stats } from 'node:fs';

// Discovery looks at many paths that are missing, unreadable or half-written. To it, those are all empty.

export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;

export const isFolder = (path: string): boolean => statOf(path)?.isDirectory() ?? false;

export function readText(path: string): string {
  return orElse('', () => readFileSync(path, 'utf8').replace(/^\uFEFF/, ''));
}

export function readFolder(path: string): Dirent[] {
  return orElse([], () => readdirSync(path, { withFileTypes: true }));
}

export function readJson(path: string): unknown {
  return orElse(undefined, (): unknown => JSON.parse(readText(path)));
}

/** The value at a path of keys in JSON of unknown shape. */
export function valueAt(json: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (Object(value) as Record<string, unknown>)[key], json);
}

export function textAt(json: unknown, ...keys: string[]): string | undefined {
  const value = valueAt(json, ...keys);
  return typeof value === 'string' ? value : undefined;
}

export function keysAt(json: unknown, ...keys: string[]): string[] {
  return Object.keys(valueAt(json, ...keys) ?? {});
}

export function orElse<Value>(fallback: Value, read: () => Value): Value {
  try {
    return read();
  } catch {
    return fallback;
  }
}

export function statOf(path: string): Stats | undefined {
  return orElse(undefined, () => statSync(path, { throwIfNoEntry: false }));
}
