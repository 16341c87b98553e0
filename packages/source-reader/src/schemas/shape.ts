import type { JsonSchema } from '@x/core';
import { entriesOf, toPlain } from '../evaluation/members';
import { isPrimitive, itemsOf, likely, ObjectValue, type Value } from '../evaluation/values';

/** What a validator library's schema accepts, in a form that its later calls can change. */
export interface Shape {
  /** All keywords but those that `fields` stand for. */
  keywords: JsonSchema;
  isOptional?: boolean;
  /** It says so itself, which holds even where Joi is told to require every field. */
  isStatedOptional?: boolean;
  fields?: ReadonlyMap<string, Shape>;
  /** It takes more fields than are listed, or may. */
  isOpen?: boolean;
}

/** Reads a schema that stands inside another. */
export type ReadShape = (value: Value) => Shape;

export const ANYTHING: Shape = { keywords: {}, isOptional: true };
export const FILE: JsonSchema = { type: 'string', format: 'binary' };

/** Schemas that are used many times over inside each other are cut short past this many parts. */
const MAX_PARTS = 3000;
const sizes = new WeakMap<object, number>();
const schemas = new WeakMap<Shape, JsonSchema>();

export function toSchema(shape: Shape): JsonSchema {
  const { keywords, fields, isOpen } = shape;
  let schema = schemas.get(shape);
  if (schema) return schema;
  const entries = [...(fields ?? [])];
  const required = entries.filter(([, field]) => !field.isOptional).map(([name]) => name);
  schema = {
    ...keywords,
    ...(fields && {
      properties: Object.fromEntries(entries.map(([name, field]) => [name, toSchema(field)])),
    }),
    ...(required.length && { required }),
    ...(isOpen && { additionalProperties: true }),
  };
  if (sizeOf(schema) > MAX_PARTS) schema = { type: keywords.type };
  schemas.set(shape, schema);
  return schema;
}

function sizeOf(part: unknown): number {
  if (typeof part !== 'object' || !part) return 0;
  const size = sizes.get(part) ?? Object.values(part).reduce((sum: number, each) => sum + sizeOf(each), 1);
  sizes.set(part, size);
  return size;
}

export function withKeywords(shape: Shape, keywords: JsonSchema): Shape {
  const given = Object.entries(keywords).filter(([, value]) => value !== undefined);
  return { ...shape, keywords: { ...shape.keywords, ...Object.fromEntries(given) } };
}

/** An object of the fields that a literal lists, with those of the schemas that are spread into it. */
export function objectShape(given: Value, read: ReadShape): Shape {
  const literal = likely(given);
  const sources = (literal instanceof ObjectValue ? literal.spreads : literal ? [literal] : []).map(read);
  const own = entriesOf(literal).map(([name, value]) => [name, read(value)] as const);
  return {
    keywords: { type: 'object' },
    fields: new Map([...sources.flatMap(({ fields = [] }) => [...fields]), ...own]),
    isOpen: sources.some(({ fields }) => !fields),
  };
}

/** The fields of both. Where either is no object that is known, there may be others. */
export function mergeShapes(first: Shape, second: Shape): Shape {
  if (!first.fields && !second.fields) return withKeywords(second, first.keywords);
  const fields = new Map([...(first.fields ?? []), ...(second.fields ?? [])]);
  const isOpen = [first, second].some(
    (each) => each.isOpen === true || (!each.fields && each.keywords.type !== 'object'),
  );
  return { ...first, keywords: { ...first.keywords, type: 'object' }, fields, isOpen };
}

export function changeFields(shape: Shape, change: (field: Shape, name: string) => Shape | undefined): Shape {
  const changed = [...(shape.fields ?? [])].flatMap(([name, field]) => {
    const result = change(field, name);
    return result ? [[name, result] as const] : [];
  });
  return shape.fields ? { ...shape, fields: new Map(changed) } : shape;
}

/** `pick`, `omit`, `partial` or `required`, with the names as a list or as the keys of a mask. */
export function selectFields(shape: Shape, operation: string, mask: Value): Shape {
  const names = likely(mask) instanceof ObjectValue ? entriesOf(mask).map(([name]) => name) : itemsOf(mask);
  return changeFields(shape, (field, name) => {
    const isNamed = mask === undefined || names.includes(name);
    if (operation === 'pick' || operation === 'omit')
      return isNamed === (operation === 'pick') ? field : undefined;
    return isNamed ? { ...field, isOptional: operation !== 'required' } : field;
  });
}

export function arrayShape(item: Shape): Shape {
  return { keywords: { type: 'array', items: toSchema(item) } };
}

export function recordShape(value: Shape): Shape {
  return { keywords: { type: 'object', additionalProperties: toSchema(value) } };
}

export function unionShape(branches: readonly Shape[]): Shape {
  const anyOf = branches.filter(({ keywords }) => !keywords.not).map(toSchema);
  return {
    keywords: anyOf.length ? { anyOf } : {},
    isOptional: branches.some(({ isOptional }) => isOptional),
  };
}

export function orNull(shape: Shape): Shape {
  return withKeywords(shape, { nullable: true });
}

export function withDefault(shape: Shape, value: Value): Shape {
  return { ...withKeywords(shape, { default: toPlain(value) }), isOptional: true };
}

/** The schema for a list of values, or for an enum. Where some are not known, only their type is. */
export function enumKeywords(given: Value): JsonSchema {
  const members =
    likely(given) instanceof ObjectValue ? entriesOf(given).map(([, each]) => each) : itemsOf(given);
  const values = members.map(likely);
  const known = values.filter(isPrimitive);
  const type = (['string', 'number', 'boolean'] as const).find((each) =>
    known.every((value) => typeof value === each),
  );
  return {
    ...(type && { type }),
    ...(known.length && known.length === values.length && { enum: [...new Set(known)] }),
  };
}

const BOUNDS: Partial<Record<string, [least: string, most: string]>> = {
  string: ['minLength', 'maxLength'],
  array: ['minItems', 'maxItems'],
  number: ['minimum', 'maximum'],
  integer: ['minimum', 'maximum'],
};

/** By the libraries' names in lower case. */
const FIXED: Partial<Record<string, JsonSchema>> = {
  ...Object.fromEntries(['email', 'uuid', 'ipv4', 'ipv6', 'hostname'].map((format) => [format, { format }])),
  ...Object.fromEntries(['guid', 'uuidv4', 'uuidv7'].map((name) => [name, { format: 'uuid' }])),
  ...Object.fromEntries(['url', 'uri', 'httpurl'].map((name) => [name, { format: 'uri' }])),
  ...Object.fromEntries(['datetime', 'isotimestamp'].map((name) => [name, { format: 'date-time' }])),
  ...Object.fromEntries(['int', 'integer', 'safeinteger'].map((name) => [name, { type: 'integer' }])),
  positive: { exclusiveMinimum: 0 },
  negative: { exclusiveMaximum: 0 },
  nonnegative: { minimum: 0 },
  nonpositive: { maximum: 0 },
  port: { type: 'integer', minimum: 0, maximum: 65_535 },
  alphanum: { pattern: '^[a-zA-Z0-9]*$' },
};

/** What a check such as `min(3)` or `email()` adds. The libraries agree on most names. Others add nothing. */
export function applyCheck(shape: Shape, written: string, [first]: readonly Value[]): Shape {
  const name = written.toLowerCase();
  const value = likely(first);
  const limit = name === 'nonempty' ? 1 : typeof value === 'number' ? value : undefined;
  const [least, most] =
    shape.keywords.format === 'date-time' ? [] : (BOUNDS[String(shape.keywords.type)] ?? []);
  const keywords: JsonSchema = Object.hasOwn(FIXED, name) ? { ...FIXED[name] } : {};
  if (least && /^(min(length|value)?|gte|length|nonempty)$/.test(name)) keywords[least] = limit;
  if (most && /^(max(length|value)?|lte|length)$/.test(name)) keywords[most] = limit;
  if (/^(gt(value)?|greater|morethan)$/.test(name)) keywords.exclusiveMinimum = limit;
  if (/^(lt(value)?|less(than)?)$/.test(name)) keywords.exclusiveMaximum = limit;
  if (/^multiple(of)?$/.test(name)) keywords.multipleOf = limit;
  if (/^(describe|description)$/.test(name) && typeof value === 'string') keywords.description = value;
  // JSON Schema has no flags, and without these the pattern would refuse more.
  if (/^(regex|pattern|matches)$/.test(name) && value instanceof RegExp && !/[imsv]/.test(value.flags)) {
    keywords.pattern = value.source;
  }
  return withKeywords(shape, keywords);
}

/** The notes among the options of `meta()`, `openapi()` and their kin. */
export function applyNotes(shape: Shape, options: Value): Shape {
  const { description, example, examples, deprecated, format } = Object(toPlain(options)) as JsonSchema;
  const samples = example === undefined ? examples : [example];
  const isFile = format === 'binary';
  return withKeywords(shape, {
    description,
    deprecated,
    ...(Array.isArray(samples) && { examples: samples }),
    ...(isFile && FILE),
  });
}
