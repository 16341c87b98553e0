import type { Module } from '@x/core';
import type { Extension, ExtensionFile, Warn } from './extension';

/** One module for each ID. The first file keeps an ID, and a later one gets a warning. */
export function distinctModules(files: readonly (ExtensionFile & Extension)[], warn: Warn): Module[] {
  const holders = new Map<string, { path: string; module: Module }>();
  for (const { path, metaFiles, modules } of files) {
    for (const module of modules) {
      const holder = holders.get(module.id);
      // An index file may pass on the same module, and must not hide what its _meta.yaml demands.
      const isSame = holder?.module.execute === module.execute;
      if (!holder || (isSame && metaFiles.length)) holders.set(module.id, { path, module });
      else if (!isSame) warn(`${path}: Its module ${module.id} is left out, as ${holder.path} has that ID.`);
    }
  }
  return [...holders.values()].map(({ module }) => module);
}
