import { toJsonSchema, type JsonSchema } from '@x/core';
import { isObject, peek } from '../peek';

const described = new WeakMap<object, JsonSchema | undefined>();

/** Whether a plain object is JSON Schema for an object or an array. */
export function isJsonSchema(value: unknown): boolean {
  const type = peek(value, 'type');
  if (typeof value !== 'object') return false;
  return (
    (type === 'object' && isObject(peek(value, 'properties'))) ||
    (type === 'array' && isObject(peek(value, 'items')))
  );
}

/** What a live schema accepts, or nothing where it can't be described. */
export function describeSchema(schema: unknown): JsonSchema | undefined {
  if (!isObject(schema)) return undefined;
  if (!described.has(schema)) {
    try {
      described.set(schema, toJsonSchema(schema));
    } catch {
      described.set(schema, undefined);
    }
  }
  return described.get(schema);
}
