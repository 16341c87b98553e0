import { brand } from '../brand';
import { ModuleError } from '../errors/module-error';
import type { Module } from './module';
import { toolNameOf } from './module-id';

/** The IDs that one change touched. A replaced module is in both lists. */
export interface RegistryChange {
  added: readonly string[];
  removed: readonly string[];
}

/** Modules that change over time, such as the routes of a running app. */
export interface ModuleSource {
  /** The modules as they are now. It is asked often, and gives the same array until something changes. */
  current(): readonly Module[];
}

/**
 * Holds modules by ID and by tool name.
 *
 * @example
 * const registry = new Registry([add, ...(await scan(app))]);
 * registry.onChange(({ added }) => console.log('new:', added));
 */
export class Registry {
  static {
    brand(this, 'Registry');
  }

  readonly #byToolName = new Map<string, Module>();
  #sorted: readonly Module[] | undefined;
  readonly #listeners = new Set<(change: RegistryChange) => void>();
  readonly #sources = new Map<ModuleSource, readonly Module[]>();

  constructor(modules: Iterable<Module> = []) {
    this.register(modules);
  }

  /** Adds one module or several. Where an ID is taken, it throws and adds none. */
  register(modules: Module | Iterable<Module>): this {
    this.#swap([], Symbol.iterator in modules ? [...modules] : [modules]);
    return this;
  }

  /** Removes a module, and says whether it was there. */
  unregister(name: string): boolean {
    const module = this.get(name);
    if (module) this.#swap([module], []);
    return module !== undefined;
  }

  /** Keeps the registry in step with a source, which is first asked when a module is looked up. */
  follow(source: ModuleSource): this {
    this.#sources.set(source, []);
    return this;
  }

  /** Finds a module by its ID or its tool name. */
  get(name: string): Module | undefined {
    this.refresh();
    return this.#byToolName.get(toolNameOf(name));
  }

  /** Every module, by ID. The array is the same one until something changes. */
  list(): readonly Module[] {
    this.refresh();
    return (this.#sorted ??= Object.freeze(
      [...this.#byToolName.values()].sort((a, b) => (a.id < b.id ? -1 : 1)),
    ));
  }

  /** Asks the sources for changes now. `get` and `list` do so by themselves. */
  refresh(): void {
    for (const [source, known] of this.#sources) {
      const current = source.current();
      if (current !== known) this.#swap(known, current, () => this.#sources.set(source, current));
    }
  }

  /** Calls the listener after each change, until the returned function is called. */
  onChange(listener: (change: RegistryChange) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  #swap(outgoing: readonly Module[], incoming: readonly Module[], beforeListeners?: () => void): void {
    const leaving = new Set(outgoing.filter((each) => this.#byToolName.get(toolNameOf(each.id)) === each));
    const arriving = new Map<string, Module>();
    for (const module of incoming) {
      assertDefined(module);
      const toolName = toolNameOf(module.id);
      const holder = this.#byToolName.get(toolName);
      if (arriving.has(toolName) || (holder && !leaving.has(holder))) {
        throw new ModuleError('DUPLICATE_MODULE_ID', `Two modules have the ID ${module.id}.`);
      }
      arriving.set(toolName, module);
    }

    const added = incoming.filter((module) => !leaving.has(module));
    const removed = [...leaving].filter((module) => arriving.get(toolNameOf(module.id)) !== module);
    for (const module of removed) this.#byToolName.delete(toolNameOf(module.id));
    for (const module of added) this.#byToolName.set(toolNameOf(module.id), module);
    beforeListeners?.();
    if (!added.length && !removed.length) return;

    this.#sorted = undefined;
    const change = { added: added.map(({ id }) => id), removed: removed.map(({ id }) => id) };
    for (const listener of [...this.#listeners]) listener(change);
  }
}

function assertDefined(module: Partial<Module>): void {
  if (typeof module.validateInputs === 'function') return;
  throw new ModuleError(
    'MODULE_LOAD_ERROR',
    `Pass ${module.id ?? 'each module'} through defineModule() first.`,
  );
}
