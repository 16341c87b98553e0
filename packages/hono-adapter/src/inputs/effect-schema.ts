import { createRequire } from 'node:module';
import type { JsonSchema } from '@x/core';
import { closureOf, locationOf, type AppFunction } from '@x/scanner';

const EFFECT_SCHEMA = Symbol.for('effect/Schema');

/**
 * The schema of `effectValidator`, as JSON Schema. An Effect schema can't describe itself, so the app's own
 * copy of Effect is asked. That gives nothing in a bundle, or for a type that JSON lacks.
 */
export function effectSchemaOf(check: AppFunction): JsonSchema | undefined {
  const name = /\.decodeUnknownEither\(([\w$]+)\)\([\w$]+\);/.exec(check.toString())?.[1];
  const schema = name && closureOf(check)?.get(name);
  const file = EFFECT_SCHEMA in Object(schema) && locationOf(check)?.file;
  if (!file) return undefined;
  try {
    const { make } = createRequire(file)('effect/JSONSchema') as { make: (schema: unknown) => object };
    // Effect says that other fields are refused, but the validator only drops them.
    return JSON.parse(JSON.stringify(make(schema)), (key, value: unknown) =>
      key === 'additionalProperties' && value === false ? undefined : value,
    ) as JsonSchema;
  } catch {
    return undefined;
  }
}
