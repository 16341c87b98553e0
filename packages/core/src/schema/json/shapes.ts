import { withoutUndefined } from '../../records';
import { jsonTypeOf, type JsonSchema } from '../json-schema';
import type { Side } from '../schema';
import { toJsonValue, uniqueJson } from './json-value';
import { isNever, isOpen } from './keywords';

export const NEVER: JsonSchema = { not: {} };
export const DATE: JsonSchema = { type: 'string', format: 'date-time' };
export const FILE: JsonSchema = { type: 'string', format: 'binary' };

/** A bigint travels as text, so as to keep its digits. */
export const BIGINT: Record<Side, JsonSchema> = {
  input: { type: 'string', format: 'int64', pattern: '^-?\\d+$' },
  output: { type: 'string', pattern: '^-?\\d+$' },
};

/** The name of a property that holds IDs: `id`, `user_id`, `tagIds`. */
export const ID_NAME = /(^|[_-])(id|ID)s?$|[a-z\d](Id|ID)s?$/;

export function instanceOf(className: string | undefined): JsonSchema {
  if (className === 'Date') return DATE;
  return className === 'File' || className === 'Blob' ? FILE : {};
}

/** Accepts just these values, less those that JSON cannot carry. */
export function enumOf(candidates: readonly unknown[]): JsonSchema {
  const values = uniqueJson(candidates.map(toJsonValue).filter((value) => value !== undefined));
  if (!values.length) return NEVER;
  const types = [...new Set(values.map(jsonTypeOf))];
  if (types.length > 1) return { type: types, enum: values };
  if (values[0] === null) return { type: 'null' };
  return values.length > 1 ? { type: types[0], enum: values } : { type: types[0], const: values[0] };
}

/** A property of an object, or an item of a tuple. */
export interface Member {
  schema: JsonSchema;
  required: boolean;
}

/** `others` is the schema of the keys that are not named. */
export function objectOf(members: Record<string, Member>, others: JsonSchema = {}): JsonSchema {
  const usable = Object.entries(members).filter(([, { schema, required }]) => required || !isNever(schema));
  const required = usable.filter(([, member]) => member.required).map(([name]) => name);
  return withoutUndefined({
    type: 'object',
    properties: Object.fromEntries(usable.map(([name, { schema }]) => [name, schema])),
    required: required.length ? required : undefined,
    additionalProperties: isOpen(others) ? undefined : !isNever(others) && others,
  });
}

export function recordOf(keys: JsonSchema, values: JsonSchema): JsonSchema {
  const { type, ...narrowing } = keys;
  return {
    type: 'object',
    ...(type === 'string' && !isOpen(narrowing) && { propertyNames: keys }),
    additionalProperties: values,
  };
}

/** `rest` is the schema of the items after the listed ones. */
export function tupleOf(members: readonly Member[], rest: JsonSchema = NEVER): JsonSchema {
  const minItems = members.findLastIndex(({ required }) => required) + 1;
  return {
    type: 'array',
    ...(members.length > 0 && { prefixItems: members.map(({ schema }) => schema) }),
    ...(minItems > 0 && { minItems }),
    ...(isNever(rest) ? { maxItems: members.length } : { items: rest }),
  };
}
