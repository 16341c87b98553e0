import type { Module, ModuleSource } from '@x/core';
import type { Settings } from '../settings/settings';
import { matchesPatterns } from './matches-patterns';

/** A source without the modules that `--include` and `--exclude` leave out. */
export function narrowed(source: ModuleSource, { include = [], exclude = [] }: Settings): ModuleSource {
  if (!include.length && !exclude.length) return source;
  const isWanted = (module: Module): boolean =>
    (!include.length || matchesPatterns(module, include)) && !matchesPatterns(module, exclude);

  let last: { all: readonly Module[]; wanted: readonly Module[] } | undefined;
  return {
    current() {
      const all = source.current();
      if (last?.all !== all) last = { all, wanted: all.filter(isWanted) };
      return last.wanted;
    },
  };
}
