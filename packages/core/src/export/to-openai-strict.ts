import { filterEntries } from '../records';
import { jsonTypeOf, typesOf, type JsonSchema } from '../schema/json-schema';
import { mapSubschemas } from '../schema/json/subschemas';

/** Strict mode refuses a request over any other keyword. The module still enforces those. */
const KEYWORDS = new Set([
  ...['type', 'title', 'description', 'enum', 'const', 'anyOf', '$ref', '$defs'],
  ...['properties', 'required', 'items', 'minItems', 'maxItems'],
  ...['format', 'pattern', 'minLength', 'maxLength'],
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
]);

const FORMATS = new Set([
  'date-time',
  'time',
  'date',
  'duration',
  'email',
  'hostname',
  'ipv4',
  'ipv6',
  'uuid',
]);

/** Rewrites a schema in which `openaiStrictObstacle` finds nothing: closed objects, null for "left out". */
export function toOpenaiStrict(schema: JsonSchema): JsonSchema {
  const strict = mapSubschemas(supportedPart(schema), toOpenaiStrict);
  if (strict.$ref) {
    // A reference may have no keyword beside it.
    const { $ref, description } = strict;
    return description ? { description, anyOf: [{ $ref }] } : { $ref };
  }
  if (!typesOf(strict).includes('object')) return strict;

  const properties = Object.entries(strict.properties ?? {}).map(
    ([name, property]) => [name, strict.required?.includes(name) ? property : orNull(property)] as const,
  );
  return {
    ...strict,
    properties: Object.fromEntries(properties),
    required: properties.map(([name]) => name).sort(),
    additionalProperties: false,
  };
}

function supportedPart(schema: JsonSchema): JsonSchema {
  const forModels = schema['x-llm-description'];
  const values = 'const' in schema ? [schema.const] : schema.enum;
  const types = [...new Set(values?.map(jsonTypeOf))];
  const rewritten: JsonSchema = {
    ...schema,
    type: schema.type ?? (types.length > 1 ? types : types[0]),
    description: typeof forModels === 'string' ? forModels : schema.description,
    format: FORMATS.has(schema.format ?? '') ? schema.format : undefined,
    anyOf: schema.anyOf ?? schema.oneOf,
  };
  return filterEntries(rewritten, (keyword, value) => KEYWORDS.has(keyword) && value !== undefined);
}

function orNull(schema: JsonSchema): JsonSchema {
  if (acceptsNull(schema)) return schema;
  const types = typesOf(schema);
  if (schema.anyOf && !types.length) return { ...schema, anyOf: [...schema.anyOf, { type: 'null' }] };
  if (types.length && !schema.enum && !schema.anyOf && !('const' in schema)) {
    return { ...schema, type: [...types, 'null'] };
  }
  const { description, ...rest } = schema;
  return { ...(description && { description }), anyOf: [rest, { type: 'null' }] };
}

function acceptsNull(schema: JsonSchema): boolean {
  if (schema.anyOf) return schema.anyOf.some(acceptsNull);
  return typesOf(schema).includes('null') && (schema.enum?.includes(null) ?? true);
}
