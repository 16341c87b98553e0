import { toJsonSchema, type JsonSchema } from '@x/core';

/** Says of a part of the request that it has this field, and maybe others. */
export function fieldSchema(name: string, schema: JsonSchema, required: boolean): JsonSchema {
  return toJsonSchema({
    type: 'object',
    properties: { [name]: embedded(schema) },
    ...(required && { required: [name] }),
    additionalProperties: true,
  });
}

/** Lets less trusted sources add fields to an object. */
export function opened(schema: JsonSchema): JsonSchema {
  return schema.type === 'object' && !schema.additionalProperties
    ? { ...schema, additionalProperties: true }
    : schema;
}

/** Makes a schema fit to stand inside another: under an `$id`, its references still start from itself. */
export function embedded(schema: JsonSchema): JsonSchema {
  return JSON.stringify(schema).includes('"$ref"') ? { ...schema, $id: 'embedded' } : schema;
}
