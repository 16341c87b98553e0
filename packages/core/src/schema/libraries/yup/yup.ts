import { isRecord, mapValues } from '../../../records';
import type { JsonSchema } from '../../json-schema';
import { intersectionOf } from '../../json/intersection-of';
import { DATE, enumOf, NEVER, objectOf, tupleOf } from '../../json/shapes';
import { orNull } from '../../json/union-of';
import { issueAt } from '../../validation';
import type { Library } from '../library';
import { withDefault, withMetadata } from '../metadata';
import { Walk } from '../walk';
import { yupConstraint } from './yup-constraint';
import type { YupSchema } from './yup-schema';

interface YupError {
  inner?: YupError[];
  path?: string;
  type?: string;
  message: string;
}

/** A step of a path such as `a[0]["b.c"]`. */
const PATH_STEP = /(?<=\[")(?:(?!"\]).)*|[^.[\]"]+/g;

const LEAVES: Record<string, JsonSchema> = {
  string: { type: 'string' },
  number: { type: 'number' },
  boolean: { type: 'boolean' },
  date: DATE,
};

export const yup: Library<YupSchema> = {
  recognises: (peek) => peek('__isYupSchema__') === true && typeof peek('type') === 'string',
  describe: (schema, side) => Walk.over(schema, side, describe),
  async validate(schema, value) {
    try {
      return { value: await schema.validate(value, { abortEarly: false }) };
    } catch (error) {
      const { inner } = error as YupError;
      if (!Array.isArray(inner)) throw error;
      const faults = inner.length ? inner : [error as YupError];
      return {
        issues: faults.map(({ path, type, message }) => issueAt(path?.match(PATH_STEP) ?? [], type, message)),
      };
    }
  },
};

function describe(schema: YupSchema, walk: Walk<YupSchema>): JsonSchema {
  // A builder that takes the value may give another schema for each one.
  if (schema.type === 'lazy') return schema.builder.length ? {} : walk.visitLazy(schema.builder);
  // A field that is a reference takes its value from elsewhere.
  if (!('spec' in schema)) return {};

  const { spec } = schema;
  // A condition is a function that may lift any rule, so only the type is sure.
  const checked = schema.conditions?.length ? orNull(LEAVES[schema.type] ?? {}) : checkedShape(schema, walk);
  return withMetadata(withDefault(spec.nullable ? orNull(checked) : checked, spec.default), spec.meta);
}

function checkedShape(schema: YupSchema, walk: Walk<YupSchema>): JsonSchema {
  const base = LEAVES[schema.type] ?? shapeOf(schema, walk);
  const listed = [...schema._whitelist];
  if (listed.length && !listed.some((value) => isRecord(value) && value.__isYupRef)) return enumOf(listed);
  const tests = schema.type === 'date' ? [] : schema.tests;
  const checked = intersectionOf([base, ...tests.map(({ OPTIONS }) => yupConstraint(OPTIONS, base))]);
  // These two tests let an empty text pass.
  const takesEmpty =
    walk.side === 'input' && /^(email|uri)$/.test(checked.format ?? '') && !checked.minLength;
  return takesEmpty ? { ...checked, 'x-allow-empty': true } : checked;
}

function shapeOf(
  { type, spec, fields = {}, innerType }: YupSchema,
  { visit, side }: Walk<YupSchema>,
): JsonSchema {
  switch (type) {
    case 'array':
      return { type: 'array', items: innerType ? visit(innerType) : {} };
    case 'tuple':
      return tupleOf(
        (spec.types ?? []).map((item) => ({ schema: visit(item), required: !mayBeLeftOut(item) })),
      );
    case 'object': {
      const members = mapValues(fields, (field) => ({
        schema: visit(field),
        required: !mayBeLeftOut(field, spec.strict) && !(side === 'output' && field.spec.strip),
      }));
      // Outside strict mode, `noUnknown` strips keys in place of refusing them.
      return objectOf(members, spec.strict && spec.noUnknown ? NEVER : {});
    }
    default:
      return {};
  }
}

function mayBeLeftOut(schema: YupSchema, strict = false): boolean {
  if (!schema.conditions || schema.conditions.length) return true;
  const { spec } = schema;
  const fields = Object.values(schema.fields ?? {});
  if (strict || spec.strict) return spec.optional !== false;
  // A missing object is made from the defaults of its fields, and then checked.
  if (fields.length && !('default' in spec)) return fields.every((field) => mayBeLeftOut(field));
  return spec.optional !== false || spec.default !== undefined;
}
