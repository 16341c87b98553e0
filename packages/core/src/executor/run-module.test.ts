import { z } from 'zod';
import { executorOf, failureOf, moduleOf } from '../testing/fixtures';

const SCHEMAS = {
  zod: z.object({ title: z.string(), page: z.number().default(1) }),
  'JSON Schema': {
    type: 'object',
    properties: { title: { type: 'string' }, page: { type: 'number', default: 1 } },
    required: ['title'],
  },
};

describe.each(Object.entries(SCHEMAS))('validation by %s', (_library, inputSchema) => {
  const call = (inputs, definition, options) =>
    executorOf([moduleOf('echo', { inputSchema, ...definition })], options).call('echo', inputs);

  it("applies defaults, and leaves the caller's object alone", async () => {
    const inputs = { title: 'a' };
    expect(await call(inputs)).toEqual({ title: 'a', page: 1 });
    expect(inputs).toEqual({ title: 'a' });
  });

  it('names every wrong input, and does not run the module', async () => {
    const execute = jest.fn();
    expect(await failureOf(call({ title: 1, page: '2' }, { execute }))).toMatchObject({
      code: 'SCHEMA_VALIDATION_ERROR',
      details: { errors: [{ path: '/title' }, { path: '/page' }] },
    });
    expect(execute).not.toHaveBeenCalled();
  });

  it.each([[null], [[]], ['text']])('refuses %j as inputs, even for a route', async (inputs) => {
    await expect(call(inputs, { judgesOwnInputs: true })).rejects.toThrow(
      'must be an object of named inputs',
    );
  });

  it('leaves a route to judge its inputs, unless validateInputs is on', async () => {
    const route = { judgesOwnInputs: true };
    expect(await call({ title: 1 }, route)).toEqual({ title: 1 });
    await expect(call({ title: 1 }, route, { validateInputs: true })).rejects.toThrow('title: ');
    expect(await call({ title: 'a' }, route, { validateInputs: true })).toEqual({ title: 'a' });
  });

  it('reads null as left out for an optional input only', async () => {
    expect(await call({ title: 'a', page: null })).toEqual({ title: 'a', page: 1 });
    await expect(call({ title: null })).rejects.toThrow('title: ');
  });
});

describe('a null from a model in strict mode', () => {
  const note = z.object({ note: z.string().optional() });
  const tree = z.object({
    get child() {
      return tree.optional();
    },
  });
  const call = (schema, value) =>
    executorOf([moduleOf('echo', { inputSchema: z.object({ value: schema }) })]).call('echo', { value });

  it.each([
    ['an enum', z.enum(['a', 'b']).optional(), null, undefined],
    ['a coerced number', z.coerce.number().optional(), null, undefined],
    ['a nested object', note, { note: null }, {}],
    ['a list', z.array(note), [{ note: null }, { note: 'a' }], [{}, { note: 'a' }]],
    ['a union', z.union([z.string(), note]), { note: null }, {}],
    ['a recursive schema', tree, { child: { child: null } }, { child: {} }],
  ])('is dropped in %s', async (_where, schema, sent, value) => {
    expect(await call(schema, sent)).toEqual({ value });
  });

  it.each([
    ['a nullable input', z.string().nullish(), null],
    ['a nullable enum', z.enum(['a']).nullish(), null],
    ['an input of any type', z.unknown().optional(), null],
    ['an open object', z.looseObject({}), { note: null }],
    ['a list', z.array(z.string().nullable()), [null]],
  ])('is kept in %s', async (_where, schema, value) => {
    expect(await call(schema, value)).toEqual({ value });
  });

  it('is judged rightly in an older dialect of JSON Schema', async () => {
    const inputSchema = {
      type: 'object',
      properties: { name: { $ref: '#/definitions/Name' }, due: { type: 'string', nullable: true } },
      definitions: { Name: { type: 'string' } },
    };
    const executor = executorOf([moduleOf('echo', { inputSchema })]);
    expect(await executor.call('echo', { name: null, due: null })).toEqual({ due: null });
  });
});
