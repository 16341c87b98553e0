import type { Module } from '@x/core';
import type { AppAdapter } from './adapter';
import { prefixedId } from './naming/assign-ids';

export function declaredModules(adapter: AppAdapter, modulePrefix: string | undefined): Map<string, Module> {
  return new Map(
    (adapter.listModules?.() ?? []).map((module) => {
      const id = prefixedId(module.id, modulePrefix);
      return [id, { ...module, id }];
    }),
  );
}
