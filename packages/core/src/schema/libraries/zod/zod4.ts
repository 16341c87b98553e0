import type { StandardSchemaV1 } from '@standard-schema/spec';
import { mapValues } from '../../../records';
import type { JsonSchema } from '../../json-schema';
import { intersectionOf, pipeOf } from '../../json/intersection-of';
import { matching } from '../../json/pattern';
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
import type { Library } from '../library';
import { steadyValue, withDefault, withMetadata } from '../metadata';
import { validateStandard } from '../standard-schema';
import { castsToBoolean, truthyIf } from '../truthiness';
import { Walk } from '../walk';
import { openapiMetadataOf } from './openapi-stand-in';
import { classCheckedByZod4 } from './probe-instanceof';
import { validateZod, type ZodParser } from './validate-zod';
import { withOpenapi } from './with-openapi';
import { zod4Constraint } from './zod4-constraint';
import type { Zod4Def, Zod4Schema } from './zod4-internals';
import { isRequiredKey, mayBeUndefined } from './zod4-presence';

/**
 * zod/mini and zod before 4.2 carry no converter on the schema, and zod's own loses a pattern's flags and
 * has no word for a date. So every version is read from its definition, with one result.
 */
export const zod4: Library<Zod4Schema & (ZodParser | StandardSchemaV1)> = {
  recognises: (peek) =>
    typeof peek('_zod', 'def', 'type') === 'string' && peek('_zod', 'traits') !== undefined,
  describe: (schema, side) => Walk.over<Zod4Schema>(schema, side, describe),
  validate: (schema, value) =>
    'safeParseAsync' in schema ? validateZod(schema, value) : validateStandard(schema, value),
};

function describe(schema: Zod4Schema, walk: Walk<Zod4Schema>): JsonSchema {
  const { def } = schema._zod;
  const base = shapeOf(schema, walk);
  // The checks on a pipe are about what comes out of it.
  const added = def.type === 'pipe' && walk.side === 'input' ? [] : (def.checks ?? []);
  const checks = [def, ...added.map((check) => check._zod.def)];
  const checked = intersectionOf([
    base,
    truthyIf(isBooleanCast(def), walk.side),
    ...checks.map((check) => zod4Constraint(check, base)),
  ]);
  return withMetadata(withOpenapi(checked, openapiMetadataOf(schema)), metadataOf(schema));
}

function isBooleanCast(def: Zod4Def): boolean {
  if (def.type === 'boolean') return def.coerce === true;
  if (def.type === 'transform') return castsToBoolean(def.transform);
  const isPlainPipe = def.type === 'pipe' && !def.transform && def.in._zod.def.type === 'string';
  return isPlainPipe && isBooleanCast(def.out._zod.def);
}

/** zod/mini has no `meta` method, but shares the global registry. */
function metadataOf(schema: Zod4Schema): unknown {
  const { __zod_globalRegistry: registry } = globalThis as {
    __zod_globalRegistry?: WeakMap<object, unknown>;
  };
  return schema.meta ? schema.meta() : registry?.get(schema);
}

function shapeOf(schema: Zod4Schema, walk: Walk<Zod4Schema>): JsonSchema {
  const { def, values = [], pattern } = schema._zod;
  const { side, visit } = walk;
  switch (def.type) {
    case 'string':
    case 'number':
    case 'boolean':
    case 'null':
      return { type: def.type };
    case 'success':
      return side === 'input' ? visit(def.innerType) : { type: 'boolean' };
    case 'bigint':
      return BIGINT[side];
    case 'date':
      return DATE;
    case 'file':
      return FILE;
    case 'custom':
      return instanceOf(classCheckedByZod4(def));
    case 'never':
    case 'undefined':
    case 'void':
      return NEVER;
    case 'enum':
    case 'literal':
      return enumOf([...values]);
    case 'template_literal':
      return { type: 'string', ...matching(pattern) };
    case 'array':
      return { type: 'array', items: visit(def.element) };
    case 'tuple':
      return tupleOf(
        def.items.map((item) => ({ schema: visit(item), required: !mayBeUndefined(item, side) })),
        def.rest ? visit(def.rest) : NEVER,
      );
    case 'object':
      return objectOf(
        mapValues(def.shape, (value) => ({ schema: visit(value), required: isRequiredKey(value, side) })),
        def.catchall && visit(def.catchall),
      );
    case 'record':
      return recordShape(def, walk);
    case 'union':
      return unionOf(def.options.map(visit));
    case 'intersection':
      return intersectionOf([visit(def.left), visit(def.right)]);
    case 'nullable':
      return orNull(visit(def.innerType));
    case 'optional':
    case 'nonoptional':
    case 'readonly':
    case 'promise':
      return visit(def.innerType);
    case 'default':
    case 'prefault':
      return withDefault(
        visit(def.innerType),
        steadyValue(() => def.defaultValue),
      );
    case 'catch':
      return withDefault(visit(def.innerType), steadyValue(def.catchValue));
    case 'lazy':
      return walk.visitLazy(def.getter);
    case 'pipe': {
      if (side === 'output') return visit(def.out);
      const unchanged = !def.transform && ['string', 'number'].includes(def.in._zod.def.type);
      return pipeOf(visit(def.in), visit(def.out), unchanged);
    }
    default:
      return {};
  }
}

/** A record whose keys can be listed needs every one of them, unless it is partial. */
function recordShape(
  { keyType, valueType, partial, mode }: Zod4Def,
  { side, visit }: Walk<Zod4Schema>,
): JsonSchema {
  const keys = keyType._zod.values;
  if (!keys) return mode === 'loose' ? { type: 'object' } : recordOf(visit(keyType), visit(valueType));
  const member = { schema: visit(valueType), required: !partial && !mayBeUndefined(valueType, side) };
  return objectOf(
    Object.fromEntries([...keys].map((key) => [String(key), member])),
    mode === 'loose' ? {} : NEVER,
  );
}
