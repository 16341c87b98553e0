import { NUMBER, objectWith, STRING, testFields } from '../../testing/field-cases';
import { valibot as v } from '../../testing/libraries';

// prettier-ignore
testFields(v.object, [
  [() => v.pipe(v.string(), v.trim(), v.email(), v.maxLength(9), v.description('Login')), 'required', { ...STRING, format: 'email', maxLength: 9, description: 'Login' }],
  [() => v.optional(v.pipe(v.number(), v.integer(), v.minValue(1)), 1), 'optional', { type: 'integer', minimum: 1, default: 1 }],
  [() => v.pipe(v.optional(v.string(), '1'), v.transform(Number), v.number(), v.minValue(1)), 'optional', { ...STRING, default: '1' }],
  [() => v.pipe(v.unknown(), v.transform(Number), v.number(), v.minValue(1)), 'required', { ...NUMBER, minimum: 1 }],
  [() => v.nullish(v.picklist(['a', 'b'])), 'optional', { type: ['string', 'null'], enum: ['a', 'b', null] }],
  [() => v.fallback(v.number(), 1), 'optional', { ...NUMBER, default: 1 }],
  [() => v.pipe(v.array(v.string()), v.nonEmpty(), v.check(Boolean)), 'required', { type: 'array', items: STRING, minItems: 1 }],
  [() => v.partial(v.strictObject({ a: v.number() })), 'required', objectWith({ a: NUMBER }, { additionalProperties: false })],
  [() => v.pipe(v.file(), v.maxSize(9)), 'required', { ...STRING, format: 'binary' }],
]);
