import { createValidator } from '../../create-validator';
import { BOOLEAN, DATE, NUMBER, objectWith, STRING, testFields } from '../../testing/field-cases';
import { OLD_JOI as Joi } from '../../testing/libraries';

const TEXT = { ...STRING, minLength: 1 };
const ifAdmin = (branches) => ['role', { is: 'admin', ...branches }];

// prettier-ignore
testFields((keys) => Joi.object(keys), [
  [() => Joi.string().email().required().description('Login'), 'required', { ...TEXT, format: 'email', description: 'Login' }],
  [() => Joi.string().max(9).allow('', null), 'optional', { type: ['string', 'null'], maxLength: 9 }],
  [() => Joi.string().valid('a', 'b').default('a'), 'optional', { ...STRING, enum: ['a', 'b'], default: 'a' }],
  [() => Joi.string().valid(Joi.ref('password')).required(), 'required', STRING],
  [() => Joi.string().regex(/^\d+$/).default(() => '1', 'one'), 'optional', { ...TEXT, pattern: '^\\d+$' }],
  [() => Joi.string().regex(/^\d+$/, { invert: true }), 'optional', TEXT],
  [() => Joi.number().integer().min(1).max(Joi.ref('last')).default(1), 'optional', { type: 'integer', minimum: 1, default: 1 }],
  [() => Joi.number().positive().less(5), 'optional', { ...NUMBER, exclusiveMinimum: 0, exclusiveMaximum: 5 }],
  [() => Joi.date().iso().min('now'), 'optional', DATE],
  [() => Joi.date().timestamp('unix'), 'optional', NUMBER],
  [() => Joi.array().items(Joi.number()).min(1).default([1]), 'optional', { type: 'array', items: NUMBER, minItems: 1, default: [1] }],
  [() => Joi.boolean().required(), 'required', BOOLEAN],
  [() => Joi.alternatives(Joi.number(), Joi.boolean()).required(), 'required', { anyOf: [NUMBER, BOOLEAN] }],
  [() => Joi.string().when(...ifAdmin({ then: Joi.required(), otherwise: Joi.forbidden() })), 'optional', TEXT],
  [() => Joi.forbidden(), 'optional', undefined],
  [() => Joi.object({ a: Joi.number() }), 'optional', objectWith({ a: NUMBER }, { additionalProperties: false })],
  [() => Joi.object({ a: Joi.number() }).unknown(), 'optional', objectWith({ a: NUMBER })],
]);

test('it gives the converted value, or where it is wrong', async () => {
  const validate = createValidator(Joi.object({ n: Joi.number() }));
  expect(await validate({ n: '1' })).toEqual({ value: { n: 1 } });
  expect(await validate({ n: 'x' })).toEqual({
    issues: [{ path: '/n', keyword: 'number.base', message: '"n" must be a number' }],
  });
});
