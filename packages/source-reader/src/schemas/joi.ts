import type { JsonSchema } from '@x/core';
import { dig } from '../evaluation/members';
import { flatten, isPrimitive, type Opaque, type Value } from '../evaluation/values';
import {
  ANYTHING,
  applyCheck,
  applyNotes,
  arrayShape,
  changeFields,
  enumKeywords,
  mergeShapes,
  objectShape,
  orNull,
  selectFields,
  toSchema,
  unionShape,
  withDefault,
  withKeywords,
  type ReadShape,
  type Shape,
} from './shape';

const SCALARS = new Map<string, JsonSchema>([
  ['string', { type: 'string' }],
  ['binary', { type: 'string' }],
  ['number', { type: 'number' }],
  ['boolean', { type: 'boolean' }],
  ['bool', { type: 'boolean' }],
  ['date', { type: 'string', format: 'date-time' }],
]);

/** A schema that a function of Joi or yup makes. They share most names, and a value is optional in both. */
export function makeJoiShape({ name, args }: Opaque, read: ReadShape): Shape {
  const [first] = args;
  const scalar = SCALARS.get(name);
  if (scalar) return { keywords: scalar, isOptional: true };
  if (name === 'compile') return read(first);
  if (name === 'array') return { ...arrayShape(first ? read(first) : ANYTHING), isOptional: true };
  if (name === 'object')
    return { ...(first ? objectShape(first, read) : { keywords: { type: 'object' } }), isOptional: true };
  return applyJoiMethod(ANYTHING, name === 'alternatives' ? 'try' : name, args, read);
}

export function applyJoiMethod(shape: Shape, name: string, args: Value[], read: ReadShape): Shape {
  const [first] = args;
  const values = flatten(args);
  switch (name) {
    case 'required':
    case 'exist':
    case 'defined':
      return { ...shape, isOptional: 'default' in shape.keywords };
    case 'optional':
    case 'notRequired':
      return { ...shape, isOptional: true, isStatedOptional: true };
    case 'forbidden':
      return { keywords: { not: {} }, isOptional: true };
    case 'default':
      return withDefault(shape, first);
    case 'nullable':
      return orNull(shape);
    case 'allow':
      return values.includes(null) ? orNull(shape) : shape;
    case 'valid':
    case 'equal':
    case 'only':
    case 'oneOf':
      return withKeywords(shape, enumKeywords(name === 'oneOf' ? first : values));
    case 'keys':
    case 'append':
    case 'shape':
      return first ? mergeShapes(shape, objectShape(first, read)) : shape;
    case 'concat':
      return mergeShapes(shape, read(first));
    case 'items':
    case 'of':
      return withKeywords(shape, {
        items: toSchema(values.length > 1 ? unionShape(values.map(read)) : read(values[0])),
      });
    case 'try':
      return withKeywords(shape, unionShape(values.map(read)).keywords);
    case 'unknown':
      return { ...shape, isOpen: first !== false };
    case 'pattern':
      return shape.keywords.type === 'object' ? { ...shape, isOpen: true } : applyCheck(shape, name, args);
    case 'pick':
    case 'omit':
    case 'partial':
      return selectFields(shape, name, first);
    case 'fork':
      return selectFields(shape, 'partial', flatten(first).every(isPrimitive) ? flatten(first) : undefined);
    case 'options':
    case 'prefs':
    case 'preferences':
      return applyPreferences(shape, first);
    case 'meta':
      return applyNotes(shape, first);
    default:
      return applyCheck(shape, name, args);
  }
}

/** Joi's options, as `prefs()` and `validate()` take them. */
export function applyPreferences(shape: Shape, options: Value): Shape {
  const opened =
    dig(options, 'allowUnknown') === true && dig(options, 'stripUnknown') !== true
      ? { ...shape, isOpen: true }
      : shape;
  if (dig(options, 'presence') !== 'required') return opened;
  return changeFields(opened, (field) => ({
    ...field,
    isOptional: field.isOptional && field.isStatedOptional,
  }));
}
