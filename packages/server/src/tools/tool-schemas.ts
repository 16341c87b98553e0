import type { JsonSchema } from '@x/core';

/** MCP's structured content is an object, so any other output travels as `{ result }`. */
export function needsWrapping(outputSchema: JsonSchema): boolean {
  return outputSchema.type !== 'object';
}

export function toolInputSchema(schema: JsonSchema): JsonSchema {
  // The keyword promises that the server checks a header against the input, which this one does not.
  const plain = rewrite(schema, (key, text) => (key === 'x-mcp-header' ? undefined : text));
  return withObjectProperties(plain);
}

export function toolOutputSchema(schema: JsonSchema): JsonSchema {
  if (!needsWrapping(schema)) return withObjectProperties(schema);
  const { $schema, $id, ...result } = rewrite(schema, (key, text) =>
    key === '$ref' ? text.replace(/^#(?=\/|$)/, '#/properties/result') : text,
  );
  return { type: 'object', properties: { result }, required: ['result'] };
}

/** Copies a schema, passing each string through `change`. */
function rewrite(schema: JsonSchema, change: (key: string, text: string) => string | undefined): JsonSchema {
  const json = JSON.stringify(schema, (key, value: unknown) => {
    if (typeof value === 'bigint') return value.toString();
    return typeof value === 'string' ? change(key, value) : value;
  });
  return JSON.parse(json) as JsonSchema;
}

/** Older clients refuse the whole list of tools over one property whose schema is `true` or `false`. */
function withObjectProperties(schema: JsonSchema): JsonSchema {
  if (!schema.properties) return schema;
  const properties = Object.entries<JsonSchema | boolean>(schema.properties).map(
    ([name, property]): [string, JsonSchema] => {
      if (typeof property !== 'boolean') return [name, property];
      return [name, property ? {} : { not: {} }];
    },
  );
  return { ...schema, properties: Object.fromEntries(properties) };
}
