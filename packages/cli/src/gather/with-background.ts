import type { Module, ModuleSource } from '@x/core';
import type { Settings } from '../settings/settings';
import { matchesPatterns } from './matches-patterns';

/** A source in which the modules that `--background` names are marked so. */
export function withBackground(source: ModuleSource, { background = [] }: Settings): ModuleSource {
  if (!background.length) return source;
  return mapped(source, (module) => (matchesPatterns(module, background) ? marked(module, true) : module));
}

/** A source whose background modules run as plain calls, with the time of a job. */
export function inForeground(source: ModuleSource, { jobTimeout }: Settings): ModuleSource {
  return mapped(source, (module) =>
    module.annotations.background
      ? { ...marked(module, false), timeoutMs: module.timeoutMs ?? Math.ceil(jobTimeout * 1000) }
      : module,
  );
}

function marked(module: Module, background: boolean): Module {
  return { ...module, annotations: { ...module.annotations, background } };
}

/** A module that has not changed stays the same object, so that the registry reports no change of it. */
function mapped(source: ModuleSource, change: (module: Module) => Module): ModuleSource {
  let last = { given: [] as readonly Module[], made: [] as readonly Module[] };
  return {
    current() {
      const given = source.current();
      if (given !== last.given) {
        const known = new Map(last.given.map((module, index) => [module, last.made[index]]));
        last = { given, made: given.map((module) => known.get(module) ?? change(module)) };
      }
      return last.made;
    },
  };
}
