import { Executor, Registry, toAnthropicTools, toGeminiTools, toOpenaiTools } from '@x/core';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { z } from 'zod';
import { connect, start } from '../testing/clients';
import { constant, silent } from '../testing/sample-registry';
import { describeTool } from './describe-tool';

const ODD_PATTERNS = ['^(?=a)\\w+$', '^\\p{L}+$', '(a)\\1', '(?<x>a)', '[\\u0041]', 'a{2000}', '[^]'];
const PATTERNS = ['^a', '^[\\w-.]+$', '^[a-z[\\]{}]+$', '^\\_', '[a&&b]', ...ODD_PATTERNS];
const KEYS = ['a', 'b', 'page[size]'];
const SCALARS = [null, true, 0, 0.3, 1, 7, '', 'a', 'aa', 'a\nb', 'é', '😀', 'a.b', 'http://ü.de/ä', '['];

const of = (...values) => fc.constantFrom(...values);
const some = (parts) => fc.record(parts, { requiredKeys: [], noNullPrototype: true });
const named = (values, keys = KEYS) =>
  fc.dictionary(of(...keys), values, { maxKeys: 2, noNullPrototype: true });

/** Schemas of every dialect. With `faulty`, some keywords have values that no dialect allows. */
function schemas(faulty) {
  const { root } = fc.letrec((tie) => {
    const list = fc.array(tie('any'), { minLength: 1, maxLength: 2 });
    const object = {
      properties: named(tie('any')),
      required: fc.subarray(KEYS, { maxLength: 1 }),
      additionalProperties: fc.boolean(),
    };
    const typed = (type, parts) => some(parts).map((rest) => ({ type, ...rest }));
    return {
      any: fc.oneof(
        { maxDepth: 2 },
        typed('string', { pattern: of(...PATTERNS), format: of('uri', 'email', 'odd'), nullable: of(true) }),
        typed('number', { minimum: of(0), exclusiveMinimum: of(true, 0), multipleOf: of(0.1) }),
        some({ enum: fc.subarray(SCALARS, { minLength: 1, maxLength: 3 }), nullable: of(true) }),
        of(true, false, { const: 'a\nb' }, { $id: 'same', type: 'object' }, { $ref: '#/definitions/tree' }),
        typed('array', { items: fc.oneof(tie('any'), list), prefixItems: list }),
        typed('object', { ...object, patternProperties: named(tie('any'), PATTERNS) }),
        named(list, ['anyOf', 'oneOf', 'allOf']),
        named(tie('any'), ['not', 'if', 'then']),
        ...(faulty
          ? [named(of('1', -1, null, [], {}, ['a', 'a'], /a/, '(', 'a\ud83d'), FAULTY_KEYWORDS)]
          : []),
      ),
      root: typed('object', {
        ...object,
        $id: of('shared'),
        $schema: of(
          'http://json-schema.org/draft-04/schema#',
          'https://json-schema.org/draft/2020-12/schema',
        ),
        // Merged into the root, a branch's property keeps its type, though another branch may not name it.
        anyOf: faulty ? list : of([{ required: ['a'] }, { required: ['b'] }]),
      }),
    };
  });
  const tree = { type: 'array', items: { $ref: '#/definitions/tree' } };
  return root.map((schema) =>
    JSON.parse(
      JSON.stringify(schema).includes('/tree')
        ? JSON.stringify({ ...schema, definitions: { tree } })
        : JSON.stringify(schema),
    ),
  );
}

const FAULTY_KEYWORDS = [
  ...['type', 'enum', 'pattern', 'format', 'description', 'required', 'properties', 'items'],
  ...['minimum', 'minLength', 'multipleOf', 'not', 'additionalProperties', 'formatMinimum', '$async'],
];
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    of(...SCALARS),
    fc.array(tie('value'), { maxLength: 3 }),
    named(tie('value')),
  ),
}));
const objects = fc.sample(named(value), { seed: 1, numRuns: 40 });

/** The modules that can be defined with these schemas. Each gives back what it is sent. */
function modulesOf(samples, side) {
  return samples.flatMap((schema, index) => {
    try {
      return constant(`${side}${index}`, null, { [`${side}Schema`]: schema, execute: (inputs) => inputs });
    } catch (error) {
      expect(error.code).toBe('MODULE_LOAD_ERROR');
      return [];
    }
  });
}

const nodesIn = (node) =>
  node && typeof node === 'object' ? [node, ...Object.values(node).flatMap(nodesIn)] : [];
const ajv = new Ajv2020({ strict: false, validateFormats: false, multipleOfPrecision: 9 });

function expectPortable(schema) {
  ajv.compile(schema);
  expect([schema.type, schema.anyOf ?? schema.oneOf ?? schema.allOf]).toEqual(['object', undefined]);
  const faults = nodesIn(schema).filter(
    (node) =>
      (node.type === 'array' && !node.items) ||
      [node.pattern, ...Object.keys(node.patternProperties ?? {})].some((each) =>
        ODD_PATTERNS.includes(each),
      ) ||
      [node.const, ...(node.enum ?? [])].includes('a\nb'),
  );
  expect(faults).toEqual([]);
  expect(JSON.stringify(schema)).not.toContain('\\ud83d"');
}

describe('any schema', () => {
  const samples = fc.sample(schemas(true), { seed: 13, numRuns: 200 });
  const registry = new Registry([...modulesOf(samples, 'input'), ...modulesOf(samples, 'output')]);

  it.each(['v1', 'modern'])('leaves the list readable for a %s client, and for Ajv', async (kind) => {
    const { client } = await connect(kind, await start(registry, 'fetch'));
    const { tools } = await client.listTools();
    expect(tools.length).toBeGreaterThan(300);
    for (const { inputSchema, outputSchema } of tools) {
      expectPortable(inputSchema);
      if (outputSchema) ajv.compile(outputSchema);
      expect(inputSchema.properties).not.toHaveProperty(['page[size]']);
    }
  });

  it('is cleaned for each vendor', () => {
    const options = { logger: silent, prefix: 'input' };
    for (const strict of [true, false])
      for (const tool of toOpenaiTools(registry, { ...options, strict }))
        expectPortable(tool.function.parameters);
    for (const tool of toAnthropicTools(registry, options)) expectPortable(tool.input_schema);
    const patterns = nodesIn(toGeminiTools(registry, options)).flatMap(({ pattern }) => pattern ?? []);
    expect(patterns).toContain('^a');
    expect(patterns.filter((pattern) => ODD_PATTERNS.includes(pattern))).toEqual([]);
  });
});

describe('a valid schema', () => {
  const samples = fc.sample(schemas(false), { seed: 6, numRuns: 150 });

  it('accepts no less once it is cleaned', async () => {
    let accepted = 0;
    for (const module of modulesOf(samples, 'input')) {
      const published = ajv.compile(describeTool(module).inputSchema);
      for (const inputs of objects) {
        if ((await module.validateInputs(inputs)).issues) continue;
        accepted++;
        if (!published(inputs))
          throw new Error(JSON.stringify([inputs, module.inputSchema, published.schema]));
      }
    }
    expect(accepted).toBeGreaterThan(1000);
  });

  it.each(['v1', 'modern'])('lets every output that fits it through a %s client', async (kind) => {
    const modules = modulesOf(samples, 'output');
    const { names, call } = await connect(kind, await start(new Registry(modules), 'fetch'));
    await names();
    let accepted = 0;
    for (const module of modules) {
      for (const output of objects.slice(0, 8)) {
        if ((await module.validateOutput(output)).issues) continue;
        accepted++;
        expect((await call(module.id, output)).structuredContent).toEqual(output);
      }
    }
    expect(accepted).toBeGreaterThan(200);
  });
});

it('merges a union at the root, and leaves a property as wide as its widest branch', () => {
  const properties = { kind: { type: 'string' }, id: { type: 'number' } };
  const anyOf = [{ properties: { kind: { const: 'all' } } }, { required: ['id'] }];
  const inputSchema = { type: 'object', properties, anyOf };
  expect(describeTool(constant('a', 1, { inputSchema })).inputSchema).toEqual({ type: 'object', properties });
});

it('tells in the description what it takes out of an input schema', () => {
  const properties = {
    name: { type: 'string', description: 'A name', pattern: '^\\p{L}+$', 'x-mcp-header': 'Name' },
    code: { type: 'string', pattern: '^[a-z[\\]{}]+$' },
    gap: { enum: ['\n', ' '] },
    größe: { type: 'number' },
  };
  const inputSchema = { type: 'object', properties, required: ['größe'], additionalProperties: false };
  expect(describeTool(constant('a', 1, { inputSchema })).inputSchema).toEqual({
    type: 'object',
    description: 'It also needs "größe": {"type":"number"}.',
    properties: {
      name: { type: 'string', description: 'A name\nMust match /^\\p{L}+$/.' },
      code: { type: 'string', pattern: '^[a-z\\[\\]{}]+$' },
      gap: { type: 'string', description: 'One of: "\\n", " ".' },
    },
    required: [],
  });
});

describe.each(['v1', 'modern'])('a call that ran, in a %s client', (kind) => {
  const called = async (outputSchema, output, middleware = []) => {
    const executor = new Executor(new Registry([constant('a', output, { outputSchema })]), {
      middleware,
      logger: silent,
    });
    const { names, call } = await connect(kind, await start(executor, 'fetch'));
    await names();
    return call('a');
  };
  const user = z.object({ id: z.number() });

  it.each([
    [
      'a URL with an umlaut',
      z.object({ url: z.url() }),
      { url: 'https://ü.de/ä' },
      { url: 'https://ü.de/ä' },
    ],
    ['a tuple with a rest', z.tuple([z.string()]).rest(z.number()), ['a', 1], { result: ['a', 1] }],
    ['a pattern without the u flag', z.string().regex(/^..$/), '😀', { result: '😀' }],
    ['an optional object that is missing', user.optional(), undefined, {}],
    ['an optional list that is missing', z.array(user).optional(), undefined, {}],
    ['half a surrogate pair', undefined, { 'a\ud83d': '\\ud83d😀\ude00' }, { 'a\ufffd': '\\ud83d😀\ufffd' }],
  ])('succeeds with %s', async (_case, schema, output, expected) => {
    const { isError, structuredContent } = await called(schema, output);
    expect([isError, structuredContent]).toEqual([undefined, expected]);
  });

  it('succeeds with text from a hook, where the schema is of text', async () => {
    expect((await called(z.string(), 'a', [{ after: () => 'b' }])).structuredContent).toEqual({
      result: 'b',
    });
  });

  it.each([
    [{ after: () => 'Done' }, { id: 1 }, 'Done'],
    [{ after: (_id, _inputs, output) => void delete output.id }, { id: 1 }, '{}'],
    [{ onError: () => ({ id: 'none' }) }, {}, '{"id":"none"}'],
  ])(
    'shows what a hook made unfit for the schema, and says that the call ran (%#)',
    async (hook, output, text) => {
      const { isError, structuredContent, content } = await called(user, output, [hook]);
      expect([isError, structuredContent]).toEqual([true, undefined]);
      expect(content.map((part) => part.text)).toEqual([text, expect.stringContaining('The call succeeded')]);
    },
  );
});
