import { relative } from 'node:path';
import type { SourceLocation } from '@x/scanner';
import ts from 'typescript';
import { createGlobals } from './built-ins';
import { getMember } from './members';
import { Modules } from './modules';
import {
  Getter,
  nestCondition,
  ObjectValue,
  UNKNOWN,
  type Call,
  type Closure,
  type Condition,
  type Opaque,
  type Value,
} from './values';

/** Gives a call into a package its effect. It returns nothing for a call that it does not know. */
export type Library = (result: Opaque, call: Call) => Value;

export interface EvaluationOptions {
  entry: string;
  env: Readonly<Record<string, string | undefined>>;
}

/** A watcher of calls, for the time that a request is traced. */
export interface Observer {
  /** Whether to read the body of a function of the app. */
  enters(callee: Closure, args: readonly Value[]): boolean;
  calledOutside(result: Opaque, call: Call): void;
}

/** A call of one of the app's functions that is under way. */
interface Activation {
  callee: Closure;
  node: ts.Node;
  condition: Condition | undefined;
  /** It seems to have nothing to do with routes. */
  isAside: boolean;
}

/** The steps that were allowed are used up. */
export class OutOfSteps extends Error {}

const MAX_STEPS = 2_000_000;

/**
 * Works out what an app's start-up would do, from its syntax alone. None of the app's code runs: packages'
 * values stay opaque, both sides of an open question are read, and every loop and call is bounded.
 */
export class Evaluation {
  readonly entry: string;
  readonly libraries: Library[] = [];
  readonly modules: Modules;
  readonly globals: ObjectValue;
  /** `process.env`. */
  readonly env = new ObjectValue();
  condition: Condition | undefined;
  observer: Observer | undefined;
  /** The calls under way, outermost first. */
  readonly stack: Activation[] = [];
  /** For each function that was entered, the steps that it took in calls that added no route. */
  readonly idleSteps = new Map<ts.Node, number>();
  /** Functions that were handed to a package, which may call them at any time. */
  readonly callbacks = new Map<Closure, { node: ts.Node; name: string }>();
  /** Counts what has been done to routers. */
  effects = 0;
  /** The calls that added something to a router. */
  readonly routerCalls = new Set<ts.Node>();
  steps = 0;
  #limit = MAX_STEPS;
  readonly #warnings = new Set<string>();

  constructor({ entry, env }: EvaluationOptions) {
    this.entry = entry;
    this.modules = new Modules(this);
    this.globals = createGlobals(this, env);
  }

  get warnings(): string[] {
    return [...this.#warnings];
  }

  global(name: string): Value {
    return getMember(this.globals, name);
  }

  step(count = 1): void {
    if ((this.steps += count) > this.#limit) throw new OutOfSteps();
  }

  /** Reads code that runs only if a condition holds. */
  under<Result>(isLikely: boolean | undefined, read: () => Result): Result {
    return this.within(nestCondition(this.condition, isLikely), read);
  }

  within<Result>(condition: Condition | undefined, read: () => Result): Result {
    const before = this.condition;
    this.condition = condition;
    try {
      return read();
    } finally {
      this.condition = before;
    }
  }

  /** Reads with an allowance of its own. It gives nothing if that does not suffice. */
  bounded<Result>(steps: number, read: () => Result): Result | undefined {
    const [limit, start] = [this.#limit, this.steps];
    this.#limit = start + steps;
    try {
      return read();
    } catch (error) {
      if (error instanceof OutOfSteps) return undefined;
      throw error;
    } finally {
      [this.#limit, this.steps] = [limit, start];
    }
  }

  observed<Result>(observer: Observer, read: () => Result): Result {
    const before = this.observer;
    this.observer = observer;
    try {
      return read();
    } finally {
      this.observer = before;
    }
  }

  /** A value that is worked out when it is first needed, under the conditions of now. */
  defer(compute: () => Value): Getter {
    const { condition } = this;
    return Getter.once(() => this.within(condition, compute));
  }

  /** Keeps a fault in reading one piece of code, such as nesting too deep for the stack, from ending the rest. */
  guarded(node: ts.Node, read: () => Value): Value {
    try {
      return read();
    } catch (error) {
      if (error instanceof OutOfSteps) throw error;
      this.warn(node, `This code could not be read (${String(error)}), so routes may be missing.`);
      return UNKNOWN;
    }
  }

  warn(node: ts.Node, message: string): void {
    if (this.observer) return;
    const { file, line } = locateNode(node);
    this.#warnings.add(`${relative(this.modules.projectFolder, file)}:${line}: ${message}`);
  }
}

/** In a chain of calls, each has its own line. */
export function locateNode(node: ts.Node): SourceLocation {
  const isMethodCall = ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);
  const source = node.getSourceFile();
  const position = (isMethodCall ? node.expression.name : node).getStart();
  return { file: source.fileName, line: source.getLineAndCharacterOfPosition(position).line + 1 };
}
