import { BOOLEAN, DATE, NUMBER, objectWith, STRING, testFields } from '../../testing/field-cases';
import { judgeBy } from '../../testing/judge';
import { load, loadOlder, mini, ZOD, ZOD_3, ZOD_4 } from '../../testing/libraries';
import { toJsonSchema } from '../../to-json-schema';

describe.each(Object.entries(ZOD))('%s', (_name, z) => {
  // prettier-ignore
  testFields(z.object, [
    [() => z.string().trim().min(1).max(9).describe('Title'), 'required', { ...STRING, minLength: 1, maxLength: 9, description: 'Title' }],
    [() => z.string().email().optional(), 'optional', { ...STRING, format: 'email' }],
    [() => z.string().uuid().nullish(), 'optional', { type: ['string', 'null'], format: 'uuid' }],
    [() => z.string().datetime(), 'required', DATE],
    [() => z.string().regex(/^[a-f]x$/i), 'required', { ...STRING, pattern: '^[a-fA-F][xX]$' }],
    [() => z.string().regex(/^[\w-.]+$/), 'required', { ...STRING, pattern: '^[\\w\\-.]+$' }],
    [() => z.string().regex(/^a$/m), 'required', STRING],
    [() => z.string().url().or(z.literal('')), 'required', { anyOf: [{ ...STRING, format: 'uri' }, { ...STRING, const: '' }] }],
    [() => z.coerce.number().int().positive().max(100).default(20), 'optional', { type: 'integer', exclusiveMinimum: 0, maximum: 100, default: 20 }],
    [() => z.coerce.date(), 'required', DATE],
    [() => z.date().min(new Date(0)).default(() => new Date()), 'optional', DATE],
    [() => z.number().default(Math.random), 'optional', NUMBER],
    [() => z.number().catch(1), 'optional', { ...NUMBER, default: 1 }],
    [() => z.enum(['a', 'b']).describe('Kind').default('a'), 'optional', { ...STRING, enum: ['a', 'b'], description: 'Kind', default: 'a' }],
    [() => z.enum(['a', 'b']).nullable(), 'required', { type: ['string', 'null'], enum: ['a', 'b', null] }],
    [() => z.nativeEnum({ 0: 'Low', 1: 'High', Low: 0, High: 1 }), 'required', { ...NUMBER, enum: [0, 1] }],
    [() => z.union([z.literal(1), z.literal(2)]), 'required', { ...NUMBER, enum: [1, 2] }],
    [() => z.string().array().min(1).max(3), 'required', { type: 'array', items: STRING, minItems: 1, maxItems: 3 }],
    [() => z.record(z.string(), z.number()), 'required', objectWith({}, { additionalProperties: NUMBER })],
    [() => z.object({ a: z.string() }).partial().strict(), 'required', objectWith({ a: STRING }, { additionalProperties: false })],
    [() => z.object({ a: z.string() }).and(z.object({ b: z.number() })), 'required', objectWith({ a: STRING, b: NUMBER }, { required: ['a', 'b'] })],
    [() => z.object({ a: z.string() }).refine(Boolean), 'required', objectWith({ a: STRING }, { required: ['a'] })],
    [() => z.string().refine(Boolean).transform(Number).pipe(z.number().min(1)), 'required', STRING],
    [() => z.string().default('1').transform(Number), 'optional', { ...STRING, default: '1' }],
    [() => z.string().optional().transform(Number), 'optional', STRING],
    [() => z.string().pipe(z.string().email()), 'required', { ...STRING, format: 'email' }],
    [() => z.string().pipe(z.coerce.number().min(1)), 'required', STRING],
    [() => z.preprocess(Number, z.number().min(1)), 'required', { ...NUMBER, minimum: 1 }],
    [() => z.preprocess((text) => text || undefined, z.string().optional()), 'optional', STRING],
    [() => z.preprocess((text) => text === 'true', z.boolean()), 'optional', BOOLEAN],
    [() => z.preprocess((page) => Number(page ?? 1), z.number()), 'optional', NUMBER],
    [() => z.preprocess((tags) => [tags].flat(), z.string().array()), 'required', { type: 'array', items: STRING }],
    [() => z.preprocess((text) => text.trim(), z.string()), 'required', STRING],
    [() => z.instanceof(File).refine(Boolean).describe('Photo'), 'required', { ...STRING, format: 'binary', description: 'Photo' }],
  ]);

  test.each([z.coerce.boolean(), z.any(), z.string().or(z.undefined())])(
    'a key is required just where this version refuses its absence: %#',
    (field) => {
      const schema = z.object({ field });
      expect(judgeBy(toJsonSchema(schema))({})).toBe(schema.safeParse({}).success);
    },
  );

  test('recursion becomes a reference', () => {
    const tree = z.object({ children: z.lazy(() => tree.array()) });
    const accepts = judgeBy(toJsonSchema(tree));
    const nest = (leaf) => [1, 2, 3, 4, 5].reduce((inner) => ({ children: [inner] }), leaf);
    expect([accepts(nest({ children: [] })), accepts(nest({}))]).toEqual([true, false]);
  });

  test('the output has its defaults filled in, and what a pipe gives', () => {
    const schema = z.object({ a: z.number().default(1), b: z.string().transform(Number).pipe(z.number()) });
    expect(toJsonSchema(schema, 'output')).toEqual(
      objectWith({ a: { ...NUMBER, default: 1 }, b: NUMBER }, { required: ['a', 'b'] }),
    );
  });

  test('runs no refinement or transform, which might query a database', () => {
    const query = jest.fn();
    toJsonSchema(z.object({ a: z.any().refine(query), b: z.any().superRefine(query).transform(query) }));
    expect(query).not.toHaveBeenCalled();
  });
});

describe.each(Object.entries(ZOD_4))('%s only', (_name, z) => {
  // prettier-ignore
  testFields(z.object, [
    [() => z.email().meta({ id: 'Email', title: 'Email', example: 'a@b.c' }), 'required', { ...STRING, format: 'email', title: 'Email', examples: ['a@b.c'] }],
    [() => z.int().gte(1), 'required', { type: 'integer', minimum: 1 }],
    [() => z.iso.date(), 'required', { ...STRING, format: 'date' }],
    [() => z.stringbool().default(false), 'optional', STRING],
    [() => z.file().max(9).mime('image/png'), 'required', { ...STRING, format: 'binary', contentMediaType: 'image/png' }],
    [() => z.string().optional().nonoptional(), 'required', STRING],
    [() => z.record(z.enum(['a']), z.number()), 'required', objectWith({ a: NUMBER }, { required: ['a'], additionalProperties: false })],
    [() => z.string().transform((text) => text.split(',')).check(z.maxLength(2)), 'required', STRING],
  ]);
});

test('a strict object takes the keys of a union that it is intersected with', () => {
  const z = ZOD_4['zod 4'];
  const schema = z.strictObject({}).and(z.object({ a: z.number() }).or(z.object({ b: z.number() })));
  expect([schema.safeParse({ a: 1 }).success, judgeBy(toJsonSchema(schema))({ a: 1 })]).toEqual([true, true]);
});

describe('zod/mini', () => {
  const z = mini;
  // prettier-ignore
  testFields(z.object, [
    [() => z.optional(z.string().check(z.minLength(2), z.describe('Name'))), 'optional', { ...STRING, minLength: 2, description: 'Name' }],
    [() => z._default(z.int().check(z.lte(5)), 1), 'optional', { type: 'integer', maximum: 5, default: 1 }],
  ]);
});

describe.each([
  ['zod-to-openapi 7', ZOD_3['zod 3.22'], loadOlder],
  ['zod-to-openapi', ZOD_4['zod 4'], load],
])('%s', (_name, z, loadLibrary) => {
  beforeAll(() => loadLibrary('@asteasolutions/zod-to-openapi').extendZodWithOpenApi(z));
  // prettier-ignore
  testFields(z.object, [
    [() => z.string().openapi({ description: 'Name', example: 'Ada' }).min(1).optional(), 'optional', { ...STRING, minLength: 1, description: 'Name', examples: ['Ada'] }],
    [() => z.string().describe('Name').openapi({ example: 'Ada' }).email(), 'required', { ...STRING, format: 'email', description: 'Name', examples: ['Ada'] }],
    [() => z.object({ a: z.string().openapi({ description: 'A' }) }).openapi('Named').partial(), 'required', objectWith({ a: { ...STRING, description: 'A' } })],
    [() => z.coerce.number().openapi({ param: { name: 'id', in: 'path', description: 'Id' } }), 'required', { ...NUMBER, description: 'Id' }],
    [() => z.string().max(3).openapi('Code', { maxLength: 2, format: 'slug' }), 'required', { ...STRING, maxLength: 3, format: 'slug' }],
    [() => z.any().optional().openapi({ type: 'string', format: 'binary' }), 'optional', { ...STRING, format: 'binary' }],
    [() => z.string().nullable().openapi({ enum: ['a', 'b'] }), 'required', { type: ['string', 'null'], enum: ['a', 'b', null] }],
    [() => z.any().optional().openapi({ type: 'string', nullable: true }), 'optional', { type: ['string', 'null'] }],
  ]);
});
