import { filterEntries, isRecord } from '../../records';
import { jsonTypeOf, typesOf, type JsonSchema } from '../../schema/json-schema';
import { mapSubschemas } from '../../schema/json/subschemas';

const KEYWORDS = new Set([
  ...['type', 'title', 'description', 'default', 'enum', 'anyOf', 'allOf', '$ref', '$defs'],
  ...['properties', 'required', 'additionalProperties', 'minProperties', 'maxProperties'],
  ...['items', 'prefixItems', 'minItems', 'maxItems'],
  ...['format', 'pattern', 'minLength', 'maxLength', 'minimum', 'maximum'],
]);

/** Gemini refuses a request over a format that it does not know. */
const FORMATS = new Set(['date-time', 'int32', 'int64', 'float', 'double']);

/**
 * Rewrites a JSON Schema with only the keywords that Gemini knows. No value changes its type, so the
 * arguments need no translating back. A rule that has no keyword is told in the description.
 */
export function toGeminiKeywords(schema: JsonSchema): JsonSchema {
  const values = 'const' in schema ? [schema.const] : schema.enum;
  const types = schema.type ? typesOf(schema) : [...new Set(values?.map(jsonTypeOf))];
  const named = values?.filter((value) => value !== null);
  const isTextEnum = named?.length && named.every((value) => typeof value === 'string' && value);
  const isKnownFormat =
    FORMATS.has(schema.format ?? '') && (schema.format === 'date-time' || !types.includes('string'));
  const { additionalProperties: others, 'x-llm-description': forModels } = schema;

  const description = [
    typeof forModels === 'string' ? forModels : schema.description,
    values && !isTextEnum && `One of: ${values.map((value) => JSON.stringify(value)).join(', ')}.`,
    schema.format && !isKnownFormat && `Format: ${schema.format}.`,
    typeof schema.exclusiveMinimum === 'number' && `More than ${schema.exclusiveMinimum}.`,
    typeof schema.exclusiveMaximum === 'number' && `Less than ${schema.exclusiveMaximum}.`,
    typeof schema.multipleOf === 'number' && `A multiple of ${schema.multipleOf}.`,
  ].filter(Boolean);

  const rewritten: JsonSchema = {
    ...schema,
    ...inclusiveBounds(schema),
    type: types.length > 1 ? types : types[0],
    description: description.join('\n') || undefined,
    enum: isTextEnum ? values : undefined,
    format: isKnownFormat ? schema.format : undefined,
    anyOf: schema.anyOf ?? schema.oneOf,
    required: schema.required?.length ? schema.required : undefined,
    additionalProperties: isRecord(others) && Object.keys(others).length ? others : undefined,
  };
  const known = filterEntries(rewritten, (keyword, value) => KEYWORDS.has(keyword) && value !== undefined);
  return mapSubschemas(known, toGeminiKeywords);
}

function inclusiveBounds(schema: JsonSchema): JsonSchema {
  const isWhole = typesOf(schema).includes('integer') && !typesOf(schema).includes('number');
  const { exclusiveMinimum: above, exclusiveMaximum: below } = schema;
  const { minimum = -Infinity, maximum = Infinity } = schema as { minimum?: number; maximum?: number };
  return {
    ...(typeof above === 'number' && { minimum: Math.max(minimum, isWhole ? Math.floor(above) + 1 : above) }),
    ...(typeof below === 'number' && { maximum: Math.min(maximum, isWhole ? Math.ceil(below) - 1 : below) }),
  };
}
