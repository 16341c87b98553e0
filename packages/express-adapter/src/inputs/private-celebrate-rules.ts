// celebrate has no public way to its rules. It keeps them on its middleware as `_schema`, as they were given.
import { isSchema, toJsonSchema, type JsonSchema, type Schema } from '@x/core';
import { closureOf, peek, type AppFunction, type RouteFacts } from '@x/scanner';
import { LOCATIONS } from './locations';

interface JoiSchema {
  prefs: (preferences: object) => Schema;
  $_root: { compile: (rules: unknown) => JoiSchema };
}

export function celebrateFacts(middleware: object): RouteFacts | undefined {
  const rules = peek(middleware, '_schema');
  if (typeof middleware !== 'function' || !rules) return undefined;
  const options = closureOf(middleware as AppFunction)?.get('joiOpts');
  const preferences = Object.fromEntries(
    ['allowUnknown', 'stripUnknown', 'presence'].flatMap((key) =>
      peek(options, key) ? [[key, peek(options, key)]] : [],
    ),
  );
  const inputs = Object.entries(LOCATIONS).flatMap(([segment, location]) => {
    const given = peek(rules, segment);
    return given ? [[location, describe(given, preferences)] as const] : [];
  });
  return { source: 'validator', inputs: Object.fromEntries(inputs) };
}

/** A part's rules are a Joi schema or a plain object of them, which the Joi that made them can compile. */
function describe(rules: object, preferences: object): JsonSchema {
  const sample = firstSchemaIn(rules);
  if (!sample) return { type: 'object', properties: {}, additionalProperties: Object.keys(rules).length > 0 };
  return toJsonSchema(sample.$_root.compile(rules).prefs(preferences));
}

function firstSchemaIn(value: unknown): JoiSchema | undefined {
  if (isSchema(value)) return value as JoiSchema;
  return typeof value === 'object' && value
    ? Object.values(value).map(firstSchemaIn).find(Boolean)
    : undefined;
}
