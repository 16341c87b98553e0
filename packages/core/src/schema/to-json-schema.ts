import type { StandardJSONSchemaV1 } from '@standard-schema/spec';
import type { JsonSchema } from './json-schema';
import { isStandardSchema, type Schema } from './schema';

/** Describes a schema as JSON Schema 2020-12: what it accepts (`input`) or what it gives (`output`). */
export function toJsonSchema(schema: Schema, side: 'input' | 'output' = 'input'): JsonSchema {
  if (!isStandardSchema(schema)) return schema as JsonSchema;
  const { jsonSchema } = (schema as unknown as StandardJSONSchemaV1)['~standard'];
  const { $schema, ...converted } = jsonSchema[side]({ target: 'draft-2020-12' });
  return converted;
}
