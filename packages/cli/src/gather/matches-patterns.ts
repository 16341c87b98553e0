import { toolNameOf, type Module } from '@x/core';
import { routeOf } from '@x/scanner';

/** Whether one of the regular expressions matches a module's ID, its tool name or its route's path. */
export function matchesPatterns(module: Module, patterns: readonly string[]): boolean {
  const names = [module.id, toolNameOf(module.id), routeOf(module)?.path ?? []].flat();
  return patterns.some((pattern) => names.some((name) => new RegExp(pattern).test(name)));
}
