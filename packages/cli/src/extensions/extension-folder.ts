import { basename, dirname, join } from 'node:path';
import type { Module, ModuleSource } from '@x/core';
import { forgetSources } from '@x/loader/internal';
import { distinctModules } from './distinct-modules';
import { explainFault } from './explain-fault';
import type { Extension, ExtensionFile } from './extension';
import { ExtensionLoader, type LoaderOptions } from './extension-loader';
import { ImportGraph } from './import-graph';
import { listExtensionFiles, readFolder } from './list-extension-files';

export interface FolderOptions extends LoaderOptions {
  /** Note what each file imports, so that a later `load()` sees edits. */
  tracksChanges: boolean;
}

interface Known {
  metaFiles: readonly string[];
  /** The files whose change calls for another load. */
  parts: readonly string[];
  /** The last version that loaded. */
  extension: Extension | undefined;
}

/** The hand-written modules of one folder. A file that cannot be loaded gets a warning, and stops no other. */
export class ExtensionFolder implements ModuleSource {
  readonly #known = new Map<string, Known>();
  readonly #graph: ImportGraph | undefined;
  #modules: readonly Module[] = [];
  #listingFaults = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly options: FolderOptions,
  ) {
    this.#graph = options.tracksChanges ? new ImportGraph() : undefined;
  }

  current(): readonly Module[] {
    return this.#modules;
  }

  /** Catches up with the folder, and gives the files whose modules were loaded or removed. One at a time. */
  async load(): Promise<{ loaded: string[]; removed: string[] }> {
    const files = this.#list();
    const stale = this.#graph?.takeStale() ?? new Set<string>();
    const due = files.filter((file) => this.#isDue(file, stale));
    const removed = [...this.#known.keys()].filter((path) => !files.some((file) => file.path === path));
    if (stale.size) forgetSources(stale);
    if (!due.length && !removed.length) return { loaded: [], removed };

    const loader = new ExtensionLoader(due, this.options);
    await this.#remove(removed, loader);
    const loaded: string[] = [];
    for (const file of due) if (await this.#loadFile(file, loader)) loaded.push(file.path);
    this.#modules = distinctModules(
      files.map((file) => ({ ...file, modules: this.#known.get(file.path)?.extension?.modules ?? [] })),
      this.options.warn,
    );
    return { loaded, removed };
  }

  /** Runs the `onUnload` hooks, last loaded first. */
  close(): Promise<void> {
    return this.#remove([...this.#known.keys()].reverse(), new ExtensionLoader([], this.options));
  }

  /** A fault that lasts is told once, however often the folder is listed. */
  #list(): ExtensionFile[] {
    const faults = new Set<string>();
    const files = listExtensionFiles(this.root, (fault) => faults.add(fault));
    for (const fault of faults) if (!this.#listingFaults.has(fault)) this.options.warn(fault);
    this.#listingFaults = faults;
    return files;
  }

  #isDue(file: ExtensionFile, stale: ReadonlySet<string>): boolean {
    const known = this.#known.get(file.path);
    return known?.metaFiles.join() !== file.metaFiles.join() || known.parts.some((part) => stale.has(part));
  }

  async #loadFile(file: ExtensionFile, loader: ExtensionLoader): Promise<boolean> {
    const { path, metaFiles, kind } = file;
    const earlier = this.#known.get(path)?.extension;
    const parts = this.#track([path, ...metaFiles]);
    try {
      this.#known.set(path, { metaFiles, parts, extension: await loader.load(file, earlier) });
      return true;
    } catch (error) {
      // The fault may be an executable that is missing, or may not be executed.
      const beside = kind === 'executable' ? this.#track(folderAndFiles(dirname(path))) : [];
      this.#known.set(path, { metaFiles, parts: [...parts, ...beside], extension: earlier });
      const outcome = earlier ? 'keeps its last good version' : 'was not loaded';
      const cause = explainFault(error).replace(`${path}:`, `${basename(path)}:`);
      this.options.warn(`${path} ${outcome}. ${cause}`);
      return false;
    }
  }

  #track(paths: readonly string[]): readonly string[] {
    for (const path of paths) this.#graph?.add(path);
    return paths;
  }

  async #remove(paths: readonly string[], loader: ExtensionLoader): Promise<void> {
    for (const path of paths) {
      const extension = this.#known.get(path)?.extension;
      this.#known.delete(path);
      if (extension) await loader.unload(path, extension);
    }
  }
}

function folderAndFiles(folder: string): string[] {
  return [folder, ...readFolder(folder, () => undefined).map(({ name }) => join(folder, name))];
}
