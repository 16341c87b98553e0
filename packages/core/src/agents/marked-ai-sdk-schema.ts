import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import type { JsonSchema } from '../schema/json-schema';

export type AiSdkSchema = StandardSchemaV1 & StandardJSONSchemaV1;

/**
 * A schema for the AI SDK that lets every input through to the executor.
 *
 * The SDK takes any Standard Schema, but closes each object in it, so a model could send nothing in an open
 * body. It leaves alone what bears the mark of its own `jsonSchema()`. Calling that function would put the
 * SDK into the bundle of every app that has it installed, and from version 7 on Jest could not load it.
 */
export function markedAiSdkSchema(jsonSchema: JsonSchema): AiSdkSchema {
  const mark = { [Symbol.for('vercel.ai.schema')]: true, jsonSchema, validate: undefined };
  const copy = (): JsonSchema => structuredClone(jsonSchema);
  return {
    ...mark,
    '~standard': {
      version: 1,
      vendor: 'x-scan',
      validate: (value) => ({ value }),
      jsonSchema: { input: copy, output: copy },
    },
  };
}
