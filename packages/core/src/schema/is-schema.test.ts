import { isSchema } from './is-schema';
import { arktype, JOI, OLD_JOI, Type, valibot, YUP, ZOD } from './testing/libraries';
import { SAMPLES } from './testing/samples';

test.each(SAMPLES)('knows a schema of %s', (_name, schema) => {
  expect(isSchema(schema)).toBe(true);
});

test('knows any Standard Schema', () => {
  expect(isSchema({ '~standard': { version: 1, vendor: 'other', validate: () => ({}) } })).toBe(true);
});

test('takes no library, class or prototype for a schema', () => {
  const libraries = [...Object.values({ ...ZOD, ...JOI, ...YUP }), OLD_JOI, valibot, Type, arktype.type];
  const kin = SAMPLES.flatMap(([, schema]) => [schema.constructor, Object.getPrototypeOf(schema)]);
  expect([...libraries, ...kin].filter(isSchema)).toHaveLength(0);
});

test.each([
  [undefined],
  [null],
  ['string'],
  [process.env],
  [{ type: 'object', properties: {} }],
  [{ type: 'postgres', kind: 'schema', schema: 'public' }],
  [{ validate() {}, parse() {}, safeParse() {}, describe() {} }],
  [{ body: SAMPLES[0][1] }],
  [valibot.minLength(1)],
])('takes no ordinary value for a schema: %#', (value) => {
  expect(isSchema(value)).toBe(false);
});

test('runs no getter and no trap', () => {
  const run = jest.fn();
  const proxy = new Proxy({}, new Proxy({}, { get: run }));
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  const holders = ['_zod', '_def', '~standard', '~kind', 'kind', '__isYupSchema__'].flatMap((key) => [
    Object.defineProperty({}, key, { get: run }),
    { [key]: proxy },
  ]);

  expect([proxy, revoked.proxy, Object.create(proxy), ...holders].some(isSchema)).toBe(false);
  expect(run).not.toHaveBeenCalled();
});
