import type { Acl, Caller } from '../acl/acl';
import { isJobTool } from '../module/is-job-tool';
import type { Module } from '../module/module';
import { matchesFilter, type ModuleFilter } from '../module/module-filter';
import type { Registry } from '../module/registry';

const MOST_LISTS_KEPT = 256;

/** The modules to offer to each kind of caller. A list stays the same array until the registry changes. */
export class ModuleLists {
  #source: readonly Module[] | undefined;
  readonly #lists = new Map<string, readonly Module[]>();

  constructor(
    private readonly registry: Registry,
    private readonly acl: Acl | undefined,
  ) {}

  for(caller: Caller, filter: ModuleFilter): readonly Module[] {
    const source = this.registry.list();
    if (source !== this.#source) this.#lists.clear();
    this.#source = source;

    const key = JSON.stringify([filter.tags, filter.prefix, filter.readOnly, this.acl && kindOf(caller)]);
    const list = this.#lists.get(key) ?? this.#select(source, caller, filter);
    // A map keeps its order, so the list that was used longest ago comes first.
    this.#lists.delete(key);
    this.#lists.set(key, list);
    const [oldest = key] = this.#lists.keys();
    if (this.#lists.size > MOST_LISTS_KEPT) this.#lists.delete(oldest);
    return list;
  }

  #select(source: readonly Module[], caller: Caller, filter: ModuleFilter): readonly Module[] {
    const offered = source.filter(
      (module) => module.annotations.discoverable && matchesFilter(module, filter),
    );
    const callable = this.acl?.callable(offered, caller) ?? offered;
    const hasJobs = callable.some(({ annotations }) => annotations.background);
    return Object.freeze(hasJobs ? callable : callable.filter((module) => !isJobTool(module)));
  }
}

/** All that a rule can tell callers apart by. */
function kindOf({ identity, callChain }: Caller): unknown {
  return [identity?.type, identity?.roles.toSorted(), callChain.at(-1), callChain.length];
}
