import { brand } from '../brand';
import { ModuleError } from '../errors/module-error';
import { createLogger, type Logger } from '../logger';
import { notify } from '../notify';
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

/** How a registry reports trouble. */
export interface RegistryOptions {
  /** Told of a listener that fails, and of a source's module whose ID is taken. The default is stderr. */
  logger?: Logger;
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
  readonly #logger: Logger;
  #derive: ((modules: readonly Module[]) => readonly Module[]) | undefined;
  #derived: readonly Module[] = [];

  constructor(modules: Iterable<Module> = [], { logger = createLogger() }: RegistryOptions = {}) {
    this.#logger = logger;
    this.register(modules);
  }

  /** Adds one module or several. Where an ID is taken, it throws and adds none. */
  register(modules: Module | Iterable<Module>): this {
    const incoming =
      Symbol.iterator in Object(modules) ? [...(modules as Iterable<Module>)] : [modules as Module];
    const [clash] = this.#clashes(incoming, new Set());
    if (clash) throw new ModuleError('DUPLICATE_MODULE_ID', `Two modules have the ID ${clash.id}.`);
    this.#change(incoming, []);
    return this;
  }

  /** Removes a module, and says whether it was there. A source's module is back when the source changes. */
  unregister(name: string): boolean {
    const module = this.get(name);
    if (module) this.#change([], [module]);
    return module !== undefined;
  }

  /** Keeps the registry in step with a source, which is first asked when a module is looked up. */
  follow(source: ModuleSource): this {
    if (!this.#sources.has(source)) this.#sources.set(source, []);
    return this;
  }

  /**
   * Keeps beside the modules those that they call for, whose IDs give way to any other's. The first use counts.
   * @internal
   */
  derive(from: (modules: readonly Module[]) => readonly Module[]): void {
    this.#derive ??= from;
    this.#change([], []);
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
      if (current !== known) this.#catchUp(source, known, current);
    }
  }

  /** Calls the listener after each change, until the returned function is called. */
  onChange(listener: (change: RegistryChange) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** A module whose ID is taken is left out, since a throw here would fail every look-up of any module. */
  #catchUp(source: ModuleSource, known: readonly Module[], current: readonly Module[]): void {
    const held = new Set(known.filter((module) => this.#byToolName.get(toolNameOf(module.id)) === module));
    const offered = new Set(current);
    const clashes = new Set(this.#clashes([...offered], held));
    for (const { id } of clashes)
      this.#logger.warn({}, `Two modules have the ID ${id}. The later one is left out.`);
    this.#sources.set(source, current);
    this.#change(
      [...offered].filter((module) => !held.has(module) && !clashes.has(module)),
      [...held].filter((module) => !offered.has(module) || clashes.has(module)),
    );
  }

  /** The incoming modules whose ID is taken, by an earlier one of them or by one that is not `replaceable`. */
  #clashes(incoming: readonly Module[], replaceable: ReadonlySet<Module>): Module[] {
    const claimed = new Set<string>();
    return incoming.filter((module) => {
      assertDefined(module);
      const toolName = toolNameOf(module.id);
      const holder = this.#byToolName.get(toolName);
      const isHeld = holder !== undefined && !replaceable.has(holder) && !this.#derived.includes(holder);
      const taken = claimed.has(toolName) || isHeld;
      claimed.add(toolName);
      return taken;
    });
  }

  #change(incoming: readonly Module[], outgoing: readonly Module[]): void {
    const before = this.#derived;
    for (const module of [...outgoing, ...before]) this.#byToolName.delete(toolNameOf(module.id));
    for (const module of incoming) this.#byToolName.set(toolNameOf(module.id), module);
    const wanted = this.#derive?.([...this.#byToolName.values()]) ?? [];
    const after = wanted.filter(({ id }) => !this.#byToolName.has(toolNameOf(id)));
    for (const module of after) this.#byToolName.set(toolNameOf(module.id), module);
    this.#derived = after;

    const added = [...incoming, ...after.filter((module) => !before.includes(module))];
    const removed = [...outgoing, ...before.filter((module) => !after.includes(module))];
    if (!added.length && !removed.length) return;
    this.#sorted = undefined;
    const change = { added: added.map(({ id }) => id), removed: removed.map(({ id }) => id) };
    for (const listener of [...this.#listeners])
      notify(() => listener(change), this.#logger, 'A registry listener');
  }
}

function assertDefined(module: Partial<Module> | undefined): void {
  if (typeof module?.validateInputs === 'function') return;
  throw new ModuleError(
    'MODULE_LOAD_ERROR',
    `Pass ${module?.id ?? 'each module'} through defineModule() first.`,
  );
}
