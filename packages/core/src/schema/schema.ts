import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { JsonSchema } from './json-schema';

/** A schema as users write it: zod, valibot or any other Standard Schema, or plain JSON Schema. */
export type Schema = StandardSchemaV1 | JsonSchema | object;

/** The inputs that a module receives once `S` has validated them. */
export type InputsOf<S> = S extends StandardSchemaV1
  ? StandardSchemaV1.InferOutput<S>
  : S extends { static: infer TypeBoxValue }
    ? TypeBoxValue
    : Record<string, unknown>;

export function isStandardSchema(schema: object): schema is StandardSchemaV1 {
  return '~standard' in schema;
}
