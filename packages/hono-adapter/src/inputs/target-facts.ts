import { toJsonSchema, type JsonSchema, type Schema } from '@x/core';
import type { InputLocation, RouteFacts } from '@x/scanner';

/** Hono's names for the parts of a request. Cookies come from the caller, so they are no input. */
export const LOCATIONS: ReadonlyMap<unknown, InputLocation | undefined> = new Map([
  ['json', 'body'],
  ['form', 'body'],
  ['body', 'body'],
  ['query', 'query'],
  ['param', 'path'],
  ['header', 'header'],
  ['cookie', undefined],
] as const);

const ANY_FIELDS: JsonSchema = { type: 'object', properties: {}, additionalProperties: true };

/** The facts of a route that checks one of Hono's validation targets against a schema. */
export function targetFacts(target: string, schema: Schema = ANY_FIELDS): RouteFacts {
  const location = LOCATIONS.get(target);
  if (!location) return { source: 'validator' };
  let described: JsonSchema;
  try {
    described = toJsonSchema(schema);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    const warning = `Its ${target} schema could not be read (${cause}). Give one with tool().`;
    return { ...targetFacts(target), warnings: [warning] };
  }
  // Whatever a validator asks of headers, the route may read others.
  if (location === 'header') described.additionalProperties = true;
  return { source: 'validator', inputs: { [location]: described }, bodyType: bodyTypeOf(target, described) };
}

function bodyTypeOf(target: string, schema: JsonSchema): string | undefined {
  if (target === 'form') return formTypeOf(schema);
  return target === 'json' ? 'application/json' : undefined;
}

export function formTypeOf(schema: JsonSchema): string {
  const hasFiles = JSON.stringify(schema).includes('"format":"binary"');
  return hasFiles ? 'multipart/form-data' : 'application/x-www-form-urlencoded';
}
