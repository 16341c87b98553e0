import { ModuleError, toolNameOf } from '@x/core';
import type { Route } from '../adapter';
import type { ScanOptions } from '../scan-options';

export type RouteFilter = (route: Partial<Route>, id?: string) => boolean;

/** Tells which routes the user wants as tools. */
export function routeFilter({ include = [], exclude = [], markedOnly }: ScanOptions): RouteFilter {
  const [included, excluded] = [compile('include', include), compile('exclude', exclude)];
  return ({ path, marker }, id) => {
    if (marker?.hidden || (markedOnly && !marker)) return false;
    const names = [id, id && toolNameOf(id), path].filter((name) => name !== undefined);
    // `search` ignores `lastIndex`, which `test` would keep on a global expression.
    const hits = (pattern: RegExp): boolean => names.some((name) => name.search(pattern) >= 0);
    return (!included.length || included.some(hits)) && !excluded.some(hits);
  };
}

/** Tells whether `exclude` names a path. */
export function exclusionTest({ exclude = [] }: ScanOptions): (path: string) => boolean {
  const excluded = compile('exclude', exclude);
  return (path) => excluded.some((pattern) => path.search(pattern) >= 0);
}

function compile(option: string, patterns: readonly (string | RegExp)[]): RegExp[] {
  return [patterns].flat().map((pattern) => {
    try {
      return new RegExp(pattern);
    } catch (cause) {
      throw new ModuleError(
        'CONFIG_INVALID',
        `${option} takes regular expressions. ${(cause as Error).message}`,
      );
    }
  });
}
