import type { JsonSchema } from '@x/core';
import { BIGINT, ID_NAME, mapSubschemas, styled } from '@x/core/internal';
import type { InputLocation } from '../route-facts';

/**
 * Offers each ID of OpenAPI's format `int64` as text, since a JSON number would lose its last digits. Documents
 * give that format to counts and sizes too, which stay numbers.
 */
export function withIdsAsText(part: JsonSchema, location: InputLocation): JsonSchema {
  const visit = (schema: JsonSchema, isId: boolean): JsonSchema => {
    if (isId && isLongInteger(schema)) return asText(schema, location);
    const { properties, ...others } = schema;
    const named = Object.entries(properties ?? {}).map(
      ([name, each]) => [name, visit(each, location === 'path' || ID_NAME.test(name))] as const,
    );
    const visited = mapSubschemas(others, (inner) => visit(inner, isId));
    return properties ? { ...schema, ...visited, properties: Object.fromEntries(named) } : visited;
  };
  return visit(part, false);
}

function isLongInteger({ type, format, maximum, enum: choices }: JsonSchema): boolean {
  return format === 'int64' && Boolean(type?.includes('integer')) && maximum === undefined && !choices;
}

function asText(schema: JsonSchema, location: InputLocation): JsonSchema {
  const { type, description, deprecated, examples } = schema;
  return {
    ...BIGINT.input,
    ...(type?.includes('null') && { type: ['string', 'null'] }),
    ...(description && { description }),
    ...(deprecated === true && { deprecated }),
    ...(typeof schema.default === 'number' && { default: String(schema.default) }),
    ...(Array.isArray(examples) && { examples: examples.map(String) }),
    ...styled(location === 'body' ? 'unquoted' : undefined),
  };
}
