import type { Evaluation } from './evaluation';
import { assigned, Getter, type Condition, type ObjectValue, type Value } from './values';

/** What one call of a function, or one module, has beside its variables. */
export interface Frame {
  self: Value;
  /** What `super` stands for. */
  base?: Value;
  /** In a constructor, what `super(…)` does. */
  callSuper?: (args: Value[]) => void;
  /** What its `return` statements gave, each with the condition that it stands under. */
  results: { value: Value; condition: Condition | undefined }[];
  /** In a module or a namespace, what `export` adds to. */
  exports?: ObjectValue;
}

export class Scope {
  readonly #variables = new Map<string, Value | Getter>();
  readonly #madeUnder: Condition | undefined;

  constructor(
    readonly run: Evaluation,
    readonly frame: Frame,
    readonly outer?: Scope,
  ) {
    this.#madeUnder = run.condition;
  }

  block(): Scope {
    return new Scope(this.run, this.frame, this);
  }

  /** The scope that a `var` belongs to. */
  get ofFunction(): Scope {
    return this.outer?.frame === this.frame ? this.outer.ofFunction : this;
  }

  declare(name: string, value: Value | Getter): void {
    this.#variables.set(name, value);
  }

  has(name: string): boolean {
    return this.#holder(name) !== undefined;
  }

  get(name: string): Value {
    const held = this.peek(name);
    return held instanceof Getter ? held.get() : held;
  }

  /** As `get`, but an import is left unloaded. */
  peek(name: string): Value | Getter {
    const holder = this.#holder(name);
    return holder ? holder.#variables.get(name) : this.run.global(name);
  }

  set(name: string, value: Value): void {
    const holder = this.#holder(name);
    if (holder) holder.declare(name, assigned(this.get(name), value, this.run.condition, holder.#madeUnder));
    else this.run.globals.properties.set(name, value);
  }

  #holder(name: string): Scope | undefined {
    return this.#variables.has(name) ? this : this.outer && this.outer.#holder(name);
  }
}
