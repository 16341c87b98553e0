import { toJsonSchema, type JsonSchema, type Module } from '@x/core';

/** MCP's structured content is an object, so any other output travels as `{ result }`. */
export function needsWrapping(outputSchema: JsonSchema): boolean {
  return outputSchema.type !== 'object';
}

export function toolInputSchema(schema: JsonSchema): JsonSchema {
  // The keyword promises that the server checks a header against the input, which this one does not.
  const plain = rewrite(schema, (key, text) => (key === 'x-mcp-header' ? undefined : text));
  return withObjectProperties(plain);
}

/** What a scanned route is said to return, where the scan was asked to publish that. */
export function guessedSchemaOf({ metadata }: Module): JsonSchema | undefined {
  return metadata.guessed_output_schema as JsonSchema | undefined;
}

export function toolOutputSchema(module: Module): JsonSchema | undefined {
  // Its schema describes the job's result, and the tool answers with a job ID.
  if (module.annotations.background) return undefined;
  if (module.outputSchema) return enforcedSchema(module.outputSchema);
  const guess = guessedSchemaOf(module);
  return guess && lenientSchema(guess);
}

/** Clients hold every result to the schema, so each guessed property is offered beside "anything else". */
function lenientSchema(guess: JsonSchema): JsonSchema {
  // A client compiles the schema, and fails on a pattern or a reference that it cannot read.
  const { $schema, $defs, ...schema } = rewrite(toJsonSchema(guess, 'output'), (key, text) =>
    key === 'pattern' || key === '$id' || (key === '$ref' && !text.startsWith('#/$defs/')) ? undefined : text,
  );
  const guessed = needsWrapping(schema)
    ? { result: schema }
    : (withObjectProperties(schema).properties ?? {});
  const properties = Object.entries(guessed).map(([name, each]): [string, JsonSchema] => [
    name,
    { anyOf: [each, {}] },
  ]);
  return { type: 'object', properties: Object.fromEntries(properties), ...($defs && { $defs }) };
}

function enforcedSchema(schema: JsonSchema): JsonSchema {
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
