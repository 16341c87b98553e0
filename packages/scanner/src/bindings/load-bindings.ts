import type { Module } from '@x/core';
import type { ScanWarning } from '../adapter';
import type { Binding, Bindings } from '../binding';
import { callableIn, codeModule } from './code/code-module';
import { findCode } from './code/find-code';
import { readEntries, type BindingSource } from './read/read-entries';

export interface LoadBindingsOptions {
  /** Runs a file. The exports come in a box, since they may be a promise themselves. */
  importFile: (file: string) => Promise<{ exports: unknown }>;
  /** A target that names only a class and a method is then left to the app's scan. */
  appBuildsClasses?: boolean;
  /** Says why a file must not be run, if so. Its bindings are then left out, with a warning. */
  objectTo?: (file: string) => string | undefined;
}

export interface LoadedBindings {
  /** Those whose target is in a file. */
  modules: Module[];
  /** The rest, which need the app. Pass them to its scan. */
  bindings: Bindings;
  warnings: ScanWarning[];
}

/**
 * Loads the bindings whose target is code. That takes no app, and the files may be whatever `importFile` runs.
 *
 * @example
 * const importFile = async (file) => ({ exports: await import(pathToFileURL(file).href) });
 * const { modules } = await loadBindings('bindings', { importFile });
 */
export async function loadBindings(
  source: BindingSource,
  { importFile, appBuildsClasses, objectTo }: LoadBindingsOptions,
): Promise<LoadedBindings> {
  const { entries, warnings } = readEntries(source);
  const modules: Module[] = [];
  const bindings: Binding[] = [];
  for (const entry of entries) {
    const { binding, target } = entry;
    if (
      binding.metadata?.x_scan?.hidden ||
      target.kind === 'route' ||
      (!target.specifier && appBuildsClasses)
    ) {
      // `readEntries` has spoken of the alias, and need not do so again.
      const { display } = binding;
      bindings.push(
        display
          ? { ...binding, display: { ...display, mcp: { ...display.mcp, alias: undefined } } }
          : binding,
      );
      continue;
    }
    const file = findCode(entry, target);
    const objection = objectTo?.(file);
    if (objection) {
      warnings.push({ message: `The binding ${binding.module_id} is no tool. ${objection}` });
      continue;
    }
    const { exports } = await importFile(file).catch((error: unknown) => {
      throw entry.fault('target', `${file} failed to load. ${String(error)}`, 'MODULE_LOAD_ERROR');
    });
    modules.push(codeModule(entry, target, callableIn(exports, entry, target)));
  }
  return { modules, bindings: { spec_version: '1.0', bindings }, warnings };
}
