import type { Module } from '@x/core';
import { matchesFilter } from '@x/core/internal';
import type { CallRequest } from '../arguments/split-call';
import { UsageError } from '../cli-error';
import type { Gathered } from '../gather/gather-modules';
import type { Settings } from '../settings/settings';
import { didYouMean } from '../text/did-you-mean';

const FILTERS = ['include', 'exclude', 'tags', 'prefix', 'readOnly', 'markedOnly'] as const;

/** The module with this ID or tool name, or else those whose IDs start with it. */
export function findModule(
  { name, help }: CallRequest,
  { executor, filter, modules }: Gathered,
  settings: readonly Settings[],
): Module | Module[] {
  const module = executor.registry.get(name);
  // A call of a module that the access rules hide goes on to the executor, to be refused and recorded there.
  if (module && (help ? modules.includes(module) : matchesFilter(module, filter))) return module;
  const group = modules.filter((each) => matchesFilter(each, { prefix: name }));
  if (group.length) return group;

  const ids = modules.map(({ id }) => id);
  const advice = didYouMean(name, ids) || ' x-scan list shows those that there are.';
  const filters = FILTERS.filter((key) => settings.some((each) => each[key]));
  const hidden = filters.length ? ` It may be left out by these settings: ${filters.join(', ')}.` : '';
  throw new UsageError(`There is no module ${name}.${advice}${hidden}`);
}
