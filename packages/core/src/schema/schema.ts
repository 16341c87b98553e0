import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { JsonSchema } from './json-schema';

/** A schema as users write it: zod, Joi, yup, valibot, arktype, TypeBox, any Standard Schema, or JSON Schema. */
export type Schema = StandardSchemaV1 | JsonSchema | object;

/** Which values a JSON Schema describes: those that a schema accepts, or those that it gives. */
export type Side = 'input' | 'output';

/** The inputs that a module receives once `S` has validated them. */
export type InputsOf<S> = S extends StandardSchemaV1
  ? StandardSchemaV1.InferOutput<S>
  : S extends { static: infer Value } | { _output: infer Value } | { __outputType: infer Value }
    ? Value // Where TypeBox, and zod and yup before Standard Schema, keep the type.
    : Record<string, unknown>;
