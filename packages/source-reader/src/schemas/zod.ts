import type { JsonSchema } from '@x/core';
import { BIGINT, castsToBoolean, styled } from '@x/core/internal';
import { dig } from '../evaluation/members';
import { Closure, itemsOf, ObjectValue, Opaque, type Value } from '../evaluation/values';
import {
  ANYTHING,
  applyCheck,
  applyNotes,
  arrayShape,
  enumKeywords,
  FILE,
  mergeShapes,
  objectShape,
  orNull,
  recordShape,
  selectFields,
  toSchema,
  unionShape,
  withDefault,
  withKeywords,
  type ReadShape,
  type Shape,
} from './shape';

const DATE: JsonSchema = { type: 'string', format: 'date-time' };
const TRUTHY = styled('truthy');
const TEXTS =
  /^(string|email|url|httpUrl|[gu]uid(v\d)?|cuid2?|ulid|nanoid|ipv[46]|cidrv[46]|base64(url)?|jwt|e164|emoji|hostname|hex|datetime|time|duration|templateLiteral)$/;

const SCALARS = new Map<string, JsonSchema>([
  ['number', { type: 'number' }],
  ['int', { type: 'integer' }],
  ['int32', { type: 'integer' }],
  ['bigint', BIGINT.input],
  ['int64', BIGINT.input],
  ['uint64', BIGINT.input],
  ['boolean', { type: 'boolean' }],
  ['stringbool', { type: 'string' }],
  ['null', { type: 'null' }],
  ['never', { not: {} }],
  ['date', DATE],
  ['file', FILE],
  ['blob', FILE],
]);

/**
 * A schema that a function of zod or valibot makes. They share most names. The functions that wrap a schema,
 * such as `optional(schema)`, mean what zod's methods of that name do.
 */
export function makeShape({ name, args, path }: Opaque, read: ReadShape): Shape | undefined {
  const [first, second] = args;
  if (path.endsWith('iso.date()')) return { keywords: { type: 'string', format: 'date' } };
  if (path.endsWith('coerce.boolean()')) return { keywords: { type: 'boolean', ...TRUTHY } };
  const scalar = SCALARS.get(name);
  if (scalar) return { keywords: scalar };
  if (TEXTS.test(name)) return applyCheck({ keywords: { type: 'string' } }, name, []);
  switch (name.replace(/Async$/, '')) {
    case 'object':
    case 'strictObject':
      return objectShape(first, read);
    case 'looseObject':
    case 'objectWithRest':
      return { ...objectShape(first, read), isOpen: true };
    case 'array':
    case 'set':
      return arrayShape(read(first));
    case 'tuple':
      return { keywords: { type: 'array', prefixItems: itemsOf(first).map((each) => toSchema(read(each))) } };
    case 'record':
    case 'partialRecord':
      return recordShape(read(second instanceof Opaque ? second : first));
    case 'enum':
    case 'enum_':
    case 'nativeEnum':
    case 'picklist':
      return { keywords: enumKeywords(first) };
    case 'literal':
      return { keywords: enumKeywords(Array.isArray(first) ? first : [first]) };
    case 'union':
      return unionShape(itemsOf(first).map(read));
    case 'discriminatedUnion':
    case 'variant':
      return unionShape(itemsOf(second).map(read));
    case 'intersection':
    case 'intersect':
      return (Array.isArray(first) ? first : args)
        .map(read)
        .reduce(mergeShapes, { keywords: { type: 'object' } });
    case 'lazy':
      return read(first);
    case 'preprocess':
      return isBooleanCast(first) ? withKeywords(read(second), TRUTHY) : read(second);
    case 'instanceof':
    case 'instance':
      return { keywords: first instanceof Opaque && /^(File|Blob)$/.test(first.name) ? FILE : {} };
    case 'custom':
      return { keywords: {} };
    case 'undefined':
    case 'void':
      return { keywords: { not: {} }, isOptional: true };
    case 'any':
    case 'unknown':
      return ANYTHING;
    case 'pipe':
      return args.slice(1).reduce((shape: Shape, action) => applyAction(shape, action, read), read(first));
    default:
      return first instanceof Opaque ? applyWrapper(read(first), name, args.slice(1), read) : undefined;
  }
}

function isBooleanCast(transform: Value): boolean {
  if (transform instanceof Closure) return castsToBoolean(transform.node.getText());
  return transform instanceof ObjectValue && dig(transform, 'name') === 'Boolean';
}

function applyWrapper(shape: Shape, name: string, args: Value[], read: ReadShape): Shape {
  if (name === 'fallback') return withDefault(shape, args[0]);
  const wrapped = applyZodMethod(shape, name === 'exactOptional' ? 'optional' : name, args, read);
  return /^(optional|nullish)$/.test(name) && args.length ? withDefault(wrapped, args[0]) : wrapped;
}

/** After a transformation, the checks of a pipe are about another value. */
const TRANSFORMED = new WeakSet<Shape>();

function applyAction(shape: Shape, action: Value, read: ReadShape): Shape {
  if (!(action instanceof Opaque)) return shape;
  const { name, args } = action;
  if (name === 'metadata') return applyNotes(shape, args[0]);
  if (TRANSFORMED.has(shape) && name !== 'description') return shape;
  if (!/^(transform|to(Number|Boolean|Date))/.test(name)) return applyZodMethod(shape, name, args, read);
  return markTransformed(shape, name === 'toBoolean' || isBooleanCast(args[0]));
}

function markTransformed(shape: Shape, toBoolean: boolean): Shape {
  const transformed = withKeywords(shape, toBoolean ? TRUTHY : {});
  TRANSFORMED.add(transformed);
  return transformed;
}

export function applyZodMethod(shape: Shape, name: string, args: Value[], read: ReadShape): Shape {
  const [first] = args;
  switch (name) {
    case 'optional':
      return { ...shape, isOptional: true };
    case 'nullable':
      return orNull(shape);
    case 'nullish':
      return { ...orNull(shape), isOptional: true };
    case 'default':
    case 'prefault':
      return withDefault(shape, first);
    case 'catch':
      return { ...shape, isOptional: true };
    case 'unwrap':
    case 'nonoptional':
      return { ...shape, isOptional: false };
    case 'array':
      return arrayShape(shape);
    case 'or':
      return unionShape([shape, read(first)]);
    case 'and':
    case 'merge':
      return mergeShapes(shape, read(first));
    case 'extend':
    case 'safeExtend':
      return mergeShapes(shape, objectShape(first, read));
    case 'pick':
    case 'omit':
    case 'partial':
    case 'deepPartial':
    case 'required':
      return selectFields(shape, name, first);
    case 'passthrough':
    case 'loose':
    case 'catchall':
      return { ...shape, isOpen: true };
    case 'keyof':
      return { keywords: enumKeywords([...(shape.fields?.keys() ?? [])]) };
    case 'extract':
      return withKeywords(shape, enumKeywords(first));
    case 'exclude':
      return withKeywords(shape, {
        enum: shape.keywords.enum?.filter((each) => !itemsOf(first).includes(each as Value)),
      });
    case 'date':
    case 'isoDate':
      return withKeywords(shape, { format: 'date' });
    case 'transform':
      return markTransformed(shape, isBooleanCast(first));
    case 'pipe': {
      if (!Object.keys(shape.keywords).length) return read(first);
      const isPlain =
        first instanceof Opaque && first.path.endsWith('coerce.boolean()') && !TRANSFORMED.has(shape);
      return isPlain ? withKeywords(shape, TRUTHY) : shape;
    }
    case 'check':
      return args.reduce((checked: Shape, action) => applyAction(checked, action, read), shape);
    case 'meta':
    case 'openapi':
      return applyNotes(shape, args.at(-1));
    default:
      return applyCheck(shape, name, args);
  }
}

/** The column types of drizzle, by what their names hold. */
const COLUMNS: [RegExp, JsonSchema][] = [
  [/^(text|(var)?char|uuid|numeric|decimal|date|time)$/, { type: 'string' }],
  [/int(eger)?$|serial$/, { type: 'integer' }],
  [/^(real|double|float)/, { type: 'number' }],
  [/^boolean$/, { type: 'boolean' }],
  [/^(timestamp|datetime)/, DATE],
];

/** What drizzle-zod's `createInsertSchema(table, refinements)` and its kin make. */
export function tableShape(
  { name, args: [table, refinements] }: Opaque,
  read: ReadShape,
  refine: (field: Shape, by: Value) => Shape,
): Shape {
  const columnShape = (column: Value): Shape => {
    const calls = column instanceof Opaque ? column.calls() : [];
    const has = (pattern: RegExp): boolean => calls.some((each) => pattern.test(each.name));
    const [first] = calls;
    const options = first?.args.at(-1);
    const mode = dig(options, 'mode');
    const kind = typeof mode === 'string' && /^(boolean|timestamp)/.test(mode) ? mode : (first?.name ?? '');
    const values = kind.endsWith('Enum') ? first?.args[1] : dig(options, 'enum');
    const keywords = Array.isArray(values)
      ? enumKeywords(values)
      : (COLUMNS.find(([names]) => names.test(kind))?.[1] ?? {});
    const isFilledIn =
      has(/default|serial$|^generated/i) || (has(/^primaryKey$/) && keywords.type === 'integer');
    const isNullable = !has(/^(notNull|primaryKey)$/);
    const isOptional = name.includes('Update') || (name.includes('Insert') && (isNullable || isFilledIn));
    const shape = has(/^array$/) ? arrayShape({ keywords }) : { keywords };
    return { ...(isNullable ? orNull(shape) : shape), isOptional };
  };
  const shape = objectShape(table instanceof Opaque ? table.calls()[0]?.args[1] : table, columnShape);
  const refined = [...(shape.fields ?? [])].map(([key, field]) => {
    const by = dig(refinements, key);
    return [key, by instanceof Opaque ? read(by) : by ? refine(field, by) : field] as const;
  });
  return { ...shape, fields: new Map(refined) };
}
