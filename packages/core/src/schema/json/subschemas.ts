import { isRecord, mapValues } from '../../records';
import type { JsonSchema } from '../json-schema';

const HOLD_NAMED_SCHEMAS = new Set(['properties', 'patternProperties', 'dependentSchemas', '$defs']);

const HOLD_SCHEMAS = new Set([
  ...['additionalProperties', 'unevaluatedProperties', 'propertyNames', 'contentSchema'],
  ...['items', 'prefixItems', 'unevaluatedItems', 'contains'],
  ...['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else'],
]);

/** Copies a schema, changing each schema directly inside it. Data, such as a `default`, is left alone. */
export function mapSubschemas(schema: JsonSchema, change: (inner: JsonSchema) => JsonSchema): JsonSchema {
  const visit = (inner: unknown): unknown => (isRecord(inner) ? change(inner) : inner);
  return mapValues(schema, (value, keyword) => {
    if (HOLD_NAMED_SCHEMAS.has(keyword) && isRecord(value)) return mapValues(value, visit);
    if (HOLD_SCHEMAS.has(keyword)) return Array.isArray(value) ? value.map(visit) : visit(value);
    return value;
  });
}

export function subschemasOf(schema: JsonSchema): JsonSchema[] {
  const found: JsonSchema[] = [];
  mapSubschemas(schema, (inner) => {
    found.push(inner);
    return inner;
  });
  return found;
}

/** A schema and every schema inside it, at any depth. */
export function allSchemasIn(schema: JsonSchema): JsonSchema[] {
  return [schema, ...subschemasOf(schema).flatMap(allSchemasIn)];
}
