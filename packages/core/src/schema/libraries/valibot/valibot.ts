import type { StandardSchemaV1 } from '@standard-schema/spec';
import { mapValues } from '../../../records';
import type { JsonSchema } from '../../json-schema';
import { intersectionOf } from '../../json/intersection-of';
import {
  BIGINT,
  DATE,
  enumOf,
  FILE,
  instanceOf,
  NEVER,
  objectOf,
  recordOf,
  tupleOf,
} from '../../json/shapes';
import { orNull, unionOf } from '../../json/union-of';
import type { Side } from '../../schema';
import type { Library } from '../library';
import { withDefault } from '../metadata';
import { validateStandard } from '../standard-schema';
import { Walk } from '../walk';
import type { ValibotItem } from './valibot-item';
import { describePipe } from './valibot-pipe';

/** valibot's schemas are plain objects. Its own converter is a package apart, with valibot as a peer. */
export const valibot: Library<ValibotItem & StandardSchemaV1> = {
  recognises: (peek) => peek('kind') === 'schema' && typeof peek('~run') === 'function',
  describe: (schema, side) => Walk.over<ValibotItem>(schema, side, describe),
  validate: validateStandard,
};

const LEAVES: Record<string, JsonSchema> = {
  string: { type: 'string' },
  number: { type: 'number' },
  boolean: { type: 'boolean' },
  null: { type: 'null' },
  date: DATE,
  file: FILE,
  blob: FILE,
  never: NEVER,
  undefined: NEVER,
  void: NEVER,
};

const OPTIONAL = new Set(['optional', 'exact_optional', 'nullish']);
const MAY_TAKE_UNDEFINED = new Set([
  ...OPTIONAL,
  'undefinedable',
  'undefined',
  'void',
  'any',
  'unknown',
  'custom',
  'lazy',
]);

function describe(schema: ValibotItem, walk: Walk<ValibotItem>): JsonSchema {
  const described = schema.pipe
    ? describePipe(schema.pipe, walk)
    : (LEAVES[schema.type] ?? shapeOf(schema, walk));
  return withDefault(
    described,
    OPTIONAL.has(schema.type) && schema.default !== undefined ? schema.default : schema.fallback,
  );
}

function shapeOf(schema: ValibotItem, walk: Walk<ValibotItem>): JsonSchema {
  const { side, visit } = walk;
  const rest = (): JsonSchema => {
    if (schema.type.endsWith('_with_rest')) return visit(schema.rest);
    return schema.type.startsWith('strict_') ? NEVER : {};
  };
  switch (schema.type) {
    case 'bigint':
      return BIGINT[side];
    case 'instance':
      return instanceOf(schema.class?.name);
    case 'literal':
      return enumOf([schema.literal]);
    case 'picklist':
    case 'enum':
      return enumOf(schema.options);
    case 'array':
      return { type: 'array', items: visit(schema.item) };
    case 'tuple':
    case 'loose_tuple':
    case 'strict_tuple':
    case 'tuple_with_rest':
      return tupleOf(
        schema.items.map((item) => ({ schema: visit(item), required: !mayBeUndefined(item) })),
        rest(),
      );
    case 'object':
    case 'loose_object':
    case 'strict_object':
    case 'object_with_rest':
      return objectOf(
        mapValues(schema.entries, (entry) => ({
          schema: visit(entry),
          required: isRequiredKey(entry, side),
        })),
        rest(),
      );
    case 'record':
      return recordOf(visit(schema.key), visit(schema.value));
    case 'union':
    case 'variant':
      return unionOf(schema.options.map(visit));
    case 'intersect':
      return intersectionOf(schema.options.map(visit));
    case 'nullable':
    case 'nullish':
      return orNull(visit(schema.wrapped));
    case 'optional':
    case 'exact_optional':
    case 'undefinedable':
    case 'non_optional':
    case 'non_nullable':
    case 'non_nullish':
      return visit(schema.wrapped);
    case 'lazy':
      // A getter that takes the input may give another schema for each value.
      return schema.getter.length ? {} : walk.visitLazy(schema.getter);
    default:
      return {};
  }
}

function isRequiredKey(entry: ValibotItem, side: Side): boolean {
  if (side === 'input') return !OPTIONAL.has(entry.type) && entry.fallback === undefined;
  return (OPTIONAL.has(entry.type) && entry.default !== undefined) || !mayBeUndefined(entry);
}

function mayBeUndefined(schema: ValibotItem): boolean {
  if (schema.fallback !== undefined) return true;
  if (schema.type === 'union' || schema.type === 'intersect') return schema.options.some(mayBeUndefined);
  return schema.type === 'nullable' ? mayBeUndefined(schema.wrapped) : MAY_TAKE_UNDEFINED.has(schema.type);
}
