import { toolNameOf, type Module, type ModuleSource } from '@x/core';
import { routeOf } from '@x/scanner';
import type { Settings } from '../settings/settings';

/** A source without the modules that `--include` and `--exclude` leave out. */
export function narrowed(source: ModuleSource, { include = [], exclude = [] }: Settings): ModuleSource {
  if (!include.length && !exclude.length) return source;
  const isWanted = (module: Module): boolean => {
    const names = [module.id, toolNameOf(module.id), routeOf(module)?.path ?? []].flat();
    const hits = (pattern: string): boolean => names.some((name) => new RegExp(pattern).test(name));
    return (!include.length || include.some(hits)) && !exclude.some(hits);
  };

  let last: { all: readonly Module[]; wanted: readonly Module[] } | undefined;
  return {
    current() {
      const all = source.current();
      if (last?.all !== all) last = { all, wanted: all.filter(isWanted) };
      return last.wanted;
    },
  };
}
