import type { Context } from '../module/context';
import type { Module } from '../module/module';

// A registered symbol, as the app and the command line may each have their own copy of this package.
export const FIND_OPEN = Symbol.for('x-scan.find-open');

export type OpenModuleFinder = (id: string) => Module | undefined;

/**
 * The module of that ID, if the caller of the running one could call it with nothing in between: no denial,
 * approval, middleware or output schema. Only then may a call do that module's work in passing.
 */
export function findOpenModule(
  context: Context & { [FIND_OPEN]?: OpenModuleFinder },
  id: string,
): Module | undefined {
  return context[FIND_OPEN]?.(id);
}
