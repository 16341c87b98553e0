import { ModuleError } from '../errors/module-error';
import { refuseMisspelled } from '../errors/refuse-misspelled';
import { isRecord, withoutUndefined } from '../records';
import { createValidator } from '../schema/create-validator';
import type { JsonSchema } from '../schema/json-schema';
import type { InputsOf, Schema, Side } from '../schema/schema';
import { DEFAULT_ANNOTATIONS, type Annotations } from './annotations';
import type { Example, Module, ModuleContext } from './module';
import { assertModuleId } from './module-id';
import { createOutputValidator } from './output-validator';
import { assertRefsResolve, publishedSchema } from './published-schema';

/** What `defineModule` makes a module of. */
export interface ModuleDefinition<S extends Schema = JsonSchema> {
  /** Lower-case words joined by dots, such as `math.add`. */
  id: string;
  /** What the module does, for an agent that is choosing a tool. */
  description: string;
  documentation?: string;
  /** A schema of an object. Without one, the module takes no inputs. */
  inputSchema?: S;
  /** When given, an output that does not fit it fails the call. */
  outputSchema?: Schema;
  annotations?: Partial<Annotations>;
  tags?: readonly string[];
  version?: string;
  examples?: readonly Example[];
  metadata?: Record<string, unknown>;
  /** Have a person confirm each call. It is short for `annotations.requiresApproval`. */
  requiresApproval?: boolean;
  /** Answer at once with a job ID, and run later. It is short for `annotations.background`. */
  background?: boolean;
  /** Replaces the executor's time limit for this module. 0 is no limit. */
  timeoutMs?: number;
  /** The module checks its own inputs, as a route does, so the executor does so only under `validateInputs`. */
  judgesOwnInputs?: boolean;
  /** Throws for inputs that `execute` would refuse outright, so that no job is made of them. */
  preflight?: Module['preflight'];
  /**
   * Gives the output or a `ModuleResult`. An async generator streams: each chunk is reported as progress,
   * and the output is what it returns, or else the list of its chunks.
   */
  execute: (inputs: InputsOf<S>, context: ModuleContext) => unknown;
}

/**
 * Makes a module. The inputs of `execute` are typed from the schema.
 *
 * @example
 * const add = defineModule({
 *   id: 'math.add',
 *   description: 'Add two numbers',
 *   inputSchema: z.object({ a: z.number(), b: z.number() }),
 *   execute: ({ a, b }) => ({ sum: a + b }),
 * });
 */
export function defineModule<S extends Schema = JsonSchema>(definition: ModuleDefinition<S>): Module {
  const { id, description, outputSchema, timeoutMs, judgesOwnInputs = false, execute } = definition;
  assertModuleId(id);
  if (typeof description !== 'string' || !description.trim()) throw faulty(id, 'needs a description');
  if (typeof execute !== 'function') throw faulty(id, 'needs an execute function');
  if (timeoutMs !== undefined && !(timeoutMs >= 0)) throw faulty(id, 'needs a timeoutMs of 0 or more');
  if (!Array.isArray(definition.tags ?? [])) throw faulty(id, 'needs its tags as a list');
  if (!areExamples(definition.examples ?? []))
    throw faulty(id, 'needs its examples as a list, each with a title and inputs');
  refuseMisspelled(definition, ['requiresApproval', 'inputSchema', 'outputSchema']);
  refuseMisspelled(definition.annotations ?? {}, ['requiresApproval', 'destructive']);

  const publish = (schema: Schema, side: Side): JsonSchema => {
    try {
      const published = publishedSchema(schema, side);
      if (side === 'output' || !judgesOwnInputs) assertRefsResolve(schema);
      return published;
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw faulty(id, `has an ${side} schema that cannot be used: ${reason}`, cause);
    }
  };
  const inputSchema: Schema = definition.inputSchema ?? { type: 'object', properties: {} };
  const streaming = Object.prototype.toString.call(execute) === '[object AsyncGeneratorFunction]';
  return Object.freeze({
    id,
    description,
    documentation: definition.documentation,
    inputSchema: publish(inputSchema, 'input'),
    outputSchema: outputSchema && publish(outputSchema, 'output'),
    annotations: Object.freeze({
      ...DEFAULT_ANNOTATIONS,
      streaming,
      ...withoutUndefined(definition.annotations ?? {}),
      ...(definition.requiresApproval && { requiresApproval: true }),
      ...(definition.background && { background: true }),
    }),
    tags: definition.tags ?? [],
    version: definition.version ?? '1.0.0',
    examples: definition.examples ?? [],
    metadata: definition.metadata ?? {},
    timeoutMs,
    judgesOwnInputs,
    preflight: definition.preflight,
    validateInputs: createValidator(inputSchema),
    validateOutput: outputSchema && createOutputValidator(outputSchema),
    // Bound, so that a definition written as a class instance keeps its `this`.
    execute: (execute as Module['execute']).bind(definition),
  });
}

function areExamples(value: unknown): boolean {
  return (
    Array.isArray(value) &&
    value.every((each) => isRecord(each) && typeof each.title === 'string' && isRecord(each.inputs))
  );
}

function faulty(id: string, fault: string, cause?: unknown): ModuleError {
  return new ModuleError('MODULE_LOAD_ERROR', `The module ${id} ${fault}.`, cause ? { cause } : {});
}
