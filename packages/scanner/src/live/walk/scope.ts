import type { VariableLookup } from '../../closures/closure-of';
import type { Trace } from './trace';
import { either, live, NOTHING, UNKNOWN, type Value } from './value';

/** One call of a function. */
export interface Frame {
  trace: Trace;
  self: Value;
  returns: Value[];
  /** The whole call stands in code that is ruled out. */
  isRuledOut?: boolean;
  /** The variables that the outermost function closes over. Asking costs a trip to the inspector. */
  closure: () => VariableLookup | undefined;
}

const BUILT_IN =
  /^(Object|Array|Promise|Reflect|JSON|URL|URLSearchParams|Number|String|Boolean|parseInt|parseFloat|structuredClone)$/;

/** The variables of a block. */
export class Scope {
  readonly frame: Frame;
  readonly trace: Trace;
  readonly #outer: Scope | undefined;
  readonly #doubt: number;
  readonly #variables = new Map<string, Value>();

  constructor(frame: Frame, outer?: Scope) {
    this.frame = frame;
    this.trace = frame.trace;
    this.#outer = outer;
    this.#doubt = frame.trace.doubt;
  }

  block(): Scope {
    return new Scope(this.frame, this);
  }

  declare(name: string, value: Value): void {
    this.#variables.set(name, value);
  }

  get(name: string): Value {
    const own = this.#variables.get(name) ?? this.#outer?.get(name);
    if (own) return own;
    if (name === 'undefined') return NOTHING;
    if (BUILT_IN.test(name)) return { kind: 'global', path: name };
    const variable = this.frame.closure()?.(name);
    return variable ? live(variable.value) : UNKNOWN;
  }

  /** Gives false for a variable from outside, where other code may find the value. */
  assign(name: string, value: Value): boolean {
    const old = this.#variables.get(name);
    if (old) this.declare(name, this.trace.doubt > this.#doubt ? either([old, value]) : value);
    else if (this.#outer) return this.#outer.assign(name, value);
    else this.declare(name, value);
    return Boolean(old);
  }
}
