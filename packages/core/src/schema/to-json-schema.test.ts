import { BOOLEAN, DATE, NUMBER, objectWith, STRING, testFields } from './testing/field-cases';
import { judgeBy } from './testing/judge';
import { Type } from './testing/libraries';
import { toJsonSchema } from './to-json-schema';

describe('JSON Schema', () => {
  // prettier-ignore
  test.each([
    ['nullable', { ...STRING, enum: ['a'], nullable: true }, { type: ['string', 'null'], enum: ['a', null] }],
    ['exclusive flags', { ...NUMBER, minimum: 0, exclusiveMinimum: true, maximum: 5, exclusiveMaximum: false }, { ...NUMBER, exclusiveMinimum: 0, maximum: 5 }],
    ['example', { ...STRING, example: 'a' }, { ...STRING, examples: ['a'] }],
    ['tuples', { type: 'array', items: [STRING], additionalItems: NUMBER }, { type: 'array', prefixItems: [STRING], items: NUMBER }],
    ['dependencies', { dependencies: { a: ['b'], c: { required: ['d'] } } }, { dependentRequired: { a: ['b'] }, dependentSchemas: { c: { required: ['d'] } } }],
    ['required flags', objectWith({ a: { ...STRING, required: true } }), objectWith({ a: STRING }, { required: ['a'] })],
    ['definitions', objectWith({ a: { $ref: '#/definitions/a~1b', description: 'A' } }, { definitions: { 'a/b': STRING } }), objectWith({ a: { ...STRING, description: 'A' } })],
    ['a reference that leads nowhere', { $ref: 'other.json#/a' }, {}],
    ['a reference to itself', { $ref: '#' }, {}],
    ['allOf', { allOf: [objectWith({ a: STRING }), objectWith({ b: NUMBER }, { required: ['b'] })] }, objectWith({ a: STRING, b: NUMBER }, { required: ['b'] })],
    ['keys named like keywords', objectWith({ id: STRING, nullable: BOOLEAN }, { default: { id: 'a' } }), objectWith({ id: STRING, nullable: BOOLEAN }, { default: { id: 'a' } })],
  ])('%s', (_name, given, expected) => {
    expect(toJsonSchema(given)).toEqual(expected);
  });

  const unportable = { ...STRING, pattern: '^{a$' };
  test.each([
    { oneOf: [unportable, STRING] },
    { not: unportable },
    { if: unportable, then: { minLength: 2 } },
    { not: { $ref: 'other.json' } },
    { oneOf: [{ $ref: 'cat.json' }, { $ref: 'dog.json' }] },
  ])('leaving a part open never makes the whole refuse more: %j', (schema) => {
    expect(judgeBy(toJsonSchema(schema))('b')).toBe(true);
  });

  test('follows references into an OpenAPI document, where a read-only key is not asked for', () => {
    const $ref = '#/components/schemas/Task';
    const Task = objectWith({ id: { ...NUMBER, readOnly: true }, parent: { $ref } }, { required: ['id'] });
    const options = { document: { openapi: '3.0.3', components: { schemas: { Task } } } };
    const input = objectWith({ id: Task.properties.id, parent: { $ref: '#/$defs/Task' } });

    expect(toJsonSchema({ $ref }, 'input', options)).toEqual({ ...input, $defs: { Task: input } });
    expect(toJsonSchema({ $ref }, 'output', options).required).toEqual(['id']);
  });

  test.each([undefined, null, 'string', [], () => 1])('refuses %p', (value) => {
    expect(() => toJsonSchema(value)).toThrow("expected a validator library's schema");
  });
});

describe('TypeBox', () => {
  // prettier-ignore
  testFields(Type.Object, [
    [() => Type.Optional(Type.Integer({ minimum: 1, default: 1 })), 'optional', { type: 'integer', minimum: 1, default: 1 }],
    [() => Type.Union([Type.Literal('a'), Type.Literal('b')], { description: 'Kind' }), 'required', { ...STRING, enum: ['a', 'b'], description: 'Kind' }],
    [() => Type.Date(), 'required', DATE],
    [() => Type.RegExp(/^a$/i), 'required', { ...STRING, pattern: '^[aA]$' }],
  ]);

  test('recursion becomes a reference', () => {
    const accepts = judgeBy(toJsonSchema(Type.Recursive((next) => Type.Partial(Type.Object({ next })))));
    expect([accepts({ next: { next: {} } }), accepts({ next: { next: 1 } })]).toEqual([true, false]);
  });
});

describe('any other Standard Schema', () => {
  const standard = (jsonSchema) => ({ '~standard': { version: 1, validate: jest.fn(), jsonSchema } });

  test('is asked for a dialect that it has', () => {
    const input = ({ target }) => {
      if (target !== 'openapi-3.0') throw new Error('unsupported');
      return { ...STRING, nullable: true };
    };
    expect(toJsonSchema(standard({ input }))).toEqual({ type: ['string', 'null'] });
  });

  test('is open without a converter', () => {
    expect(toJsonSchema(standard(undefined))).toEqual({});
  });
});
