import type { JsonSchema } from '@x/core';
import type { ApiValue } from '../app/api-options';
import { metadataOf } from '../app/metadata-of';
import { enumSchema } from '../schemas/enum-schema';

export interface Models {
  /** Describes a class, or a validator library's schema. */
  schemaOf: (type: unknown) => JsonSchema;
  /** The classes of `@ApiExtraModels`, which `getSchemaPath()` refers to by name. */
  extra: readonly { name: string }[];
}

const JSON_TYPES = ['string', 'number', 'integer', 'boolean', 'object', 'array', 'null'];
const NOTES = ['description', 'default', 'deprecated', 'nullable', 'minItems', 'maxItems', 'uniqueItems'];
const LIMITS = ['format', 'pattern', 'minLength', 'maxLength', 'minimum', 'maximum', 'multipleOf', 'const'];

/** Turns the options of a Swagger decorator into JSON Schema. */
export function documentedSchema(value: ApiValue, models: Models): JsonSchema {
  const { isArray, schema, standardSchema, example } = value;
  const given = standardSchema ? models.schemaOf(standardSchema) : schema && documentedSchema(schema, models);
  const single = given ?? singleSchema(value, models);
  return {
    ...(isArray && single.type !== 'array' ? { type: 'array', items: single } : single),
    ...pick(value, NOTES),
    ...(Array.isArray(value.examples) && { examples: value.examples }),
    ...(example !== undefined && { examples: [example] }),
  };
}

/** Swagger takes a property for required unless it is told otherwise. */
export function isDocumentedRequired(value: ApiValue): boolean {
  return (value.selfRequired ?? value.required) !== false && value.default === undefined;
}

function singleSchema(value: ApiValue, models: Models): JsonSchema {
  const inner = (each: unknown): JsonSchema => documentedSchema(Object(each) as ApiValue, models);
  for (const keyword of ['oneOf', 'anyOf', 'allOf']) {
    const branches = value[keyword];
    // Documentation rarely keeps the branches of a `oneOf` apart.
    if (Array.isArray(branches)) return { [keyword === 'allOf' ? keyword : 'anyOf']: branches.map(inner) };
  }
  if (typeof value.$ref === 'string') return models.schemaOf(modelAt(value.$ref, models));

  const typed = typeSchema(value.type, models);
  const members = resolved(value.enum);
  const own = { ...pick(value, LIMITS), ...(typeof members === 'object' && members && enumSchema(members)) };
  if (value.items) return { type: 'array', items: inner(value.items) };
  if (typed.type === 'array') return { ...typed, items: { ...typed.items, ...own } };
  const { properties, required, additionalProperties: others } = value;
  return {
    ...typed,
    ...own,
    ...(properties && objectSchema(properties, models, (each) => each.required === true)),
    ...(properties && Array.isArray(required) && { required }),
    ...(others !== undefined && {
      additionalProperties: typeof others === 'boolean' ? others : inner(others),
    }),
  };
}

function typeSchema(given: unknown, models: Models): JsonSchema {
  const type = resolved(given);
  if (type === 'file') return { type: 'string', format: 'binary' };
  if (typeof type === 'string') return JSON_TYPES.includes(type) ? ({ type } as JsonSchema) : {};
  if (Array.isArray(type)) return { type: 'array', items: typeSchema(type[0], models) };
  // The CLI plugin writes an object literal's type as its properties.
  if (typeof type === 'object' && type) {
    return objectSchema(type as Record<string, ApiValue>, models, isDocumentedRequired);
  }
  return models.schemaOf(type);
}

function objectSchema(
  properties: Record<string, ApiValue>,
  models: Models,
  isRequired: (property: ApiValue) => boolean,
): JsonSchema {
  const entries = Object.entries(properties);
  const required = entries.filter(([, each]) => isRequired(each)).map(([name]) => name);
  return {
    type: 'object',
    properties: Object.fromEntries(entries.map(([name, each]) => [name, documentedSchema(each, models)])),
    ...(required.length && { required }),
  };
}

/** A type or an enum may be given as `() => Task`, to get around a circular import. */
function resolved(value: unknown): unknown {
  const isLazy = typeof value === 'function' && (!value.prototype || value.name === 'type');
  return isLazy ? (value as () => unknown)() : value;
}

function modelAt(reference: string, { extra }: Models): unknown {
  const name = reference.split('/').at(-1);
  return extra.find((model) => (metadataOf(model, 'apiSchemas')?.at(-1)?.name ?? model.name) === name);
}

function pick(value: ApiValue, keywords: readonly string[]): JsonSchema {
  return Object.fromEntries(keywords.flatMap((key) => (value[key] === undefined ? [] : [[key, value[key]]])));
}
