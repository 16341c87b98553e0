import { isJobTool } from './is-job-tool';
import type { Module } from './module';

/** Narrows the modules that a surface offers. */
export interface ModuleFilter {
  /** Only modules that have all of these tags. */
  tags?: readonly string[];
  /** Only modules whose ID starts with this. */
  prefix?: string;
  /** Only modules that change nothing. */
  readOnly?: boolean;
}

/**
 * Whether a filter lets a module through.
 *
 * @example
 * registry.list().filter((module) => matchesFilter(module, { prefix: 'api.' }));
 */
export function matchesFilter(module: Module, { tags = [], prefix = '', readOnly }: ModuleFilter): boolean {
  if (isJobTool(module)) return true;
  return (
    module.id.startsWith(prefix.replaceAll('-', '.')) &&
    tags.every((tag) => module.tags.includes(tag)) &&
    (!readOnly || module.annotations.readonly)
  );
}
