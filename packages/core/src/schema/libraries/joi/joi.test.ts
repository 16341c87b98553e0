import { BOOLEAN, DATE, NUMBER, objectWith, STRING, testFields } from '../../testing/field-cases';
import { judgeBy } from '../../testing/judge';
import { JOI } from '../../testing/libraries';
import { toJsonSchema } from '../../to-json-schema';

const TEXT = { ...STRING, minLength: 1 };
const CLOSED = { additionalProperties: false };

describe.each(Object.entries(JOI))('%s', (_name, Joi) => {
  const ifAdmin = (branches) => ['role', { is: 'admin', ...branches }];

  // prettier-ignore
  testFields((keys) => Joi.object(keys), [
    [() => Joi.string().email().required().description('Login').example('a@b.co'), 'required', { ...TEXT, format: 'email', description: 'Login', examples: ['a@b.co'] }],
    [() => Joi.string().max(9).allow('', null), 'optional', { type: ['string', 'null'], maxLength: 9 }],
    [() => Joi.string().min(3).allow(''), 'optional', { anyOf: [{ ...STRING, minLength: 3 }, { ...STRING, const: '' }] }],
    [() => Joi.string().valid('a', 'b').default('a'), 'optional', { ...STRING, enum: ['a', 'b'], default: 'a' }],
    [() => Joi.string().valid(Joi.ref('password')).required(), 'required', STRING],
    [() => Joi.string().required().custom((value) => value), 'required', TEXT],
    [() => Joi.string().pattern(/^\d+$/).default(() => '1'), 'optional', { ...TEXT, pattern: '^\\d+$' }],
    [() => Joi.number().integer().min(1).max(Joi.ref('last')).default(1), 'optional', { type: 'integer', minimum: 1, default: 1 }],
    [() => Joi.number().positive().less(5), 'optional', { ...NUMBER, exclusiveMinimum: 0, exclusiveMaximum: 5 }],
    [() => Joi.date().iso().min('now'), 'optional', DATE],
    [() => Joi.date().timestamp('unix'), 'optional', NUMBER],
    [() => Joi.array().items(Joi.number()).min(1).unique().default([1]), 'optional', { type: 'array', items: NUMBER, minItems: 1, uniqueItems: true, default: [1] }],
    [() => Joi.alternatives(Joi.number(), Joi.boolean()).required(), 'required', { anyOf: [NUMBER, BOOLEAN] }],
    [() => Joi.alternatives().conditional(...ifAdmin({ then: Joi.number(), otherwise: Joi.boolean() })), 'optional', { anyOf: [NUMBER, BOOLEAN] }],
    [() => Joi.string().when(...ifAdmin({ then: Joi.required(), otherwise: Joi.forbidden() })), 'optional', TEXT],
    [() => Joi.string().required().when(...ifAdmin({ then: Joi.string().min(8) })), 'required', TEXT],
    [() => Joi.number().max(5).required().when(...ifAdmin({ then: Joi.number().max(9).optional() })), 'optional', { ...NUMBER, maximum: 9 }],
    [() => Joi.when(...ifAdmin({ then: Joi.number().required() })), 'optional', {}],
    [() => Joi.forbidden(), 'optional', undefined],
    [() => Joi.object(), 'optional', objectWith({})],
    [() => Joi.object({ a: Joi.number() }).min(1), 'optional', objectWith({ a: NUMBER }, { ...CLOSED, minProperties: 1 })],
    [() => Joi.object({ a: Joi.number() }).unknown(), 'optional', objectWith({ a: NUMBER })],
    [() => Joi.object({ a: Joi.number() }).prefs({ presence: 'required', stripUnknown: true }), 'required', objectWith({ a: NUMBER }, { required: ['a'] })],
  ]);

  test.each([
    ['a renamed key', Joi.object({ a: Joi.number().required() }).rename('b', 'a'), { b: 1 }],
    ['a default that counts as a key', Joi.object({ a: Joi.number().default(1) }).min(1), {}],
    ['an extension', Joi.extend({ type: 'money', base: Joi.number() }).money().min(1), 2],
  ])('accepts %s', (_case, schema, value) => {
    expect(schema.validate(value).error).toBeUndefined();
    expect(judgeBy(toJsonSchema(schema))(value)).toBe(true);
  });

  test('a link becomes a reference', () => {
    const accepts = judgeBy(toJsonSchema(Joi.object({ next: Joi.link('#node') }).id('node')));
    expect([accepts({ next: { next: {} } }), accepts({ next: { next: 1 } })]).toEqual([true, false]);
  });
});
