import { importSource, isTypeScript } from '@x/loader/internal';
import { functionReader, type FunctionReader } from '@x/source-reader/internal';
import { assertListable } from './assert-listable';
import { modulesOfCode } from './code/modules-of-code';
import { contained } from './contained';
import { readMeta } from './data/read-meta';
import { loadExecutable } from './executable/load-executable';
import { explainFault } from './explain-fault';
import type { Extension, ExtensionFile, Warn } from './extension';

export interface LoaderOptions {
  /** Modules that are only looked at need nothing set up, so their hooks do not run. */
  purpose: 'scan' | 'run';
  /** How long a file may take to run, and so may each hook. */
  timeoutMs: number;
  warn: Warn;
  /** Says why a file of code must not be run, if so. */
  objectTo?: (file: string) => string | undefined;
}

/** Loads one round of files, which share a reading of their types, and runs their hooks. */
export class ExtensionLoader {
  readonly #readFunction: FunctionReader;

  constructor(
    files: readonly ExtensionFile[],
    private readonly options: LoaderOptions,
  ) {
    this.#readFunction = functionReader(files.map(({ path }) => path).filter(isTypeScript));
  }

  /** The earlier version is unloaded only once the new one is up, so that a throw leaves it as it was. */
  async load(file: ExtensionFile, earlier: Extension | undefined): Promise<Extension> {
    const read = await this.#read(file);
    read.modules.forEach(assertListable);
    const extension = this.options.purpose === 'run' ? read : { modules: read.modules };
    const { hooks } = extension;
    // A file may pass on an object of another file, which has not changed.
    if (hooks === earlier?.hooks) return extension;

    await this.#run(file.path, async () => {
      await hooks?.onLoad?.();
    });
    await this.#tryHook(file.path, 'The hand-over of its state', async () => {
      const state = await earlier?.hooks?.onSuspend?.();
      if (state !== undefined && state !== null) await hooks?.onResume?.(state);
    });
    if (earlier) await this.unload(file.path, earlier);
    return extension;
  }

  unload(path: string, { hooks }: Extension): Promise<void> {
    return this.#tryHook(path, 'onUnload', () => hooks?.onUnload?.());
  }

  async #read(file: ExtensionFile): Promise<Extension> {
    const { warn, timeoutMs, objectTo } = this.options;
    if (file.kind === 'executable') return loadExecutable(file, warn);
    const objection = objectTo?.(file.path);
    if (objection) throw new Error(objection);
    const meta = readMeta(file.metaFiles, warn);
    const { exports } = await this.#run(file.path, () => importSource(file.path, { timeoutMs }));
    return modulesOfCode({ ...file, ...meta, exports }, this.#readFunction, warn);
  }

  async #tryHook(path: string, name: string, hook: () => unknown): Promise<void> {
    await this.#run(path, hook).catch((error: unknown) => {
      this.options.warn(`${path}: ${name} failed. ${explainFault(error)}`);
    });
  }

  #run<Result>(path: string, work: () => Result): Promise<Awaited<Result>> {
    const { warn, timeoutMs } = this.options;
    const onStrayError = (error: unknown): void =>
      warn(`${path} left an error uncaught. ${explainFault(error)}`);
    return contained(work, { timeoutMs, onStrayError });
  }
}
