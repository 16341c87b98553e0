import type { Logger } from '../logger';
import type { JsonSchema } from '../schema/json-schema';
import type { Validator } from '../schema/validation';
import type { Annotations } from './annotations';
import type { Context } from './context';
import type { ModuleResult } from './module-result';

/** The arguments of a call, by name. */
export type Inputs = Record<string, unknown>;

/** A sample call, shown to agents and in help. */
export interface Example {
  title: string;
  inputs: Inputs;
  output?: unknown;
  description?: string;
}

/** The part of the executor that a running module uses to call others. */
export interface ModuleCaller {
  call(id: string, inputs?: Inputs, context?: Partial<Context>): Promise<unknown>;
  invoke(id: string, inputs?: Inputs, context?: Partial<Context>): Promise<ModuleResult>;
  stream(id: string, inputs?: Inputs, context?: Partial<Context>): AsyncIterable<unknown>;
}

/** The context that a running module and its middleware receive. */
export interface ModuleContext extends Context {
  /** The module that made this call, or null where it came from outside. */
  readonly callerId: string | null;
  /** Whether the caller follows the call as it runs, through `stream` or progress reports. */
  readonly wantsChunks: boolean;
  /** Calls other modules, as part of this call. A context that is given overrides it field by field. */
  readonly executor: ModuleCaller;
  readonly logger: Logger;
  /** How long the call may still take before it is stopped. With no time limit, it is `Infinity`. */
  readonly timeLeftMs: () => number;
}

/** One thing that can be called: a scanned route or a hand-written function. Made by `defineModule`. */
export interface Module {
  readonly id: string;
  readonly description: string;
  readonly documentation: string | undefined;
  readonly inputSchema: JsonSchema;
  /** Present only where every output is held to it. */
  readonly outputSchema: JsonSchema | undefined;
  readonly annotations: Readonly<Annotations>;
  readonly tags: readonly string[];
  readonly version: string;
  readonly examples: readonly Example[];
  readonly metadata: Readonly<Record<string, unknown>>;
  readonly timeoutMs: number | undefined;
  readonly judgesOwnInputs: boolean;
  readonly preflight?: (inputs: Inputs, context: Context) => void;
  readonly validateInputs: Validator;
  readonly validateOutput: Validator | undefined;
  readonly execute: (inputs: Inputs, context: ModuleContext) => unknown;
}
