import { z } from 'zod';
import { Registry, toOpenaiTools } from '..';
import { executorOf, moduleOf } from '../testing/fixtures';

const objectOf = (properties, rest = {}) => ({ type: 'object', properties, ...rest });
const text = { type: 'string' };
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

function exported(definition, options) {
  const executor = executorOf([moduleOf('app.tool', definition)]);
  const [{ function: tool }] = toOpenaiTools(executor, options);
  return { ...tool, executor, warnings: executor.logger.warn.mock.calls.map(([, message]) => message) };
}

describe('toOpenaiTools', () => {
  it('gives Chat Completions tools, with strict always set', () => {
    const inputSchema = objectOf({ a: text }, { required: ['a'] });
    const registry = new Registry([
      moduleOf('math.add', { inputSchema, annotations: { destructive: true } }),
    ]);
    expect(toOpenaiTools(registry)).toEqual([
      {
        type: 'function',
        function: { name: 'math-add', description: 'A module', parameters: inputSchema, strict: false },
      },
    ]);
  });

  it('filters by tags and prefix, and leaves out hidden modules', () => {
    const registry = new Registry([
      moduleOf('a.one', { tags: ['x'] }),
      moduleOf('a.two'),
      moduleOf('a.hidden', { tags: ['x'], annotations: { discoverable: false } }),
      moduleOf('b.one', { tags: ['x'] }),
    ]);
    expect(toOpenaiTools(registry, { tags: ['x'], prefix: 'a.' })).toMatchObject([
      { function: { name: 'a-one' } },
    ]);
  });

  it("gives a copy of the module's schema", () => {
    const { parameters, executor } = exported({ inputSchema: objectOf({ a: { type: 'string' } }) });
    parameters.properties.a.type = 'number';
    expect(executor.registry.get('app.tool').inputSchema.properties.a).toEqual(text);
  });

  it.each([
    [128, 0],
    [129, 1],
  ])('exports all of %d tools, with %d warnings', (count, warnings) => {
    const executor = executorOf(times(count, (index) => moduleOf(`tool${index}`)));
    expect(toOpenaiTools(executor)).toHaveLength(count);
    expect(executor.logger.warn).toHaveBeenCalledTimes(warnings);
  });
});

describe('embedAnnotations', () => {
  const described = (annotations) => exported({ annotations }, { embedAnnotations: true }).description;

  it.each([
    [{}, ''],
    [{ cacheable: true, readonly: true }, '\n\n[Annotations: readonly=true, cacheable=true]'],
    [
      { cacheKeyFields: ['a', 'b'], cacheTtl: 60, openWorld: false },
      '\n\n[Annotations: open_world=false, cache_ttl=60, cache_key_fields=[a,b]]',
    ],
    [
      { idempotent: true, extra: { mcp_z: 'last', mcp_a: 'first', mcp_n: 1, other: 'no' } },
      '\n\n[Annotations: idempotent=true]\na: first\nz: last',
    ],
  ])('writes %j', (annotations, suffix) => {
    expect(described(annotations)).toBe(`A module${suffix}`);
  });

  it('puts the warnings first', () => {
    expect(described({ requiresApproval: true, destructive: true }).split('\n\n')).toEqual([
      'A module',
      expect.stringMatching(/^WARNING: DESTRUCTIVE - .+\nREQUIRES APPROVAL: .+$/),
      '[Annotations: destructive=true, requires_approval=true]',
    ]);
  });
});

describe('strict', () => {
  const strictly = (inputSchema) => exported({ inputSchema }, { strict: true });
  const closed = (properties, required) => objectOf(properties, { required, additionalProperties: false });
  const textOrNull = { type: ['string', 'null'] };

  it('closes every object and requires every property, sorted', () => {
    const list = { type: 'array', items: objectOf({ note: text }) };
    expect(strictly(objectOf({ z: text, list }, { required: ['z', 'list'] }))).toMatchObject({
      strict: true,
      warnings: [],
      parameters: closed({ z: text, list: { items: closed({ note: textOrNull }, ['note']) } }, ['list', 'z']),
    });
  });

  it('takes a module with no inputs', () => {
    expect(strictly(undefined).parameters).toEqual(closed({}, []));
  });

  it.each([
    [textOrNull, textOrNull],
    [{ ...text, default: 'a', format: 'uri', 'x-sensitive': true }, textOrNull],
    [
      { ...text, format: 'uuid' },
      { ...textOrNull, format: 'uuid' },
    ],
    [
      { ...text, description: 'People', 'x-llm-description': 'Models' },
      { ...textOrNull, description: 'Models' },
    ],
    [{ enum: ['a', 'b'] }, { anyOf: [{ ...text, enum: ['a', 'b'] }, { type: 'null' }] }],
    [
      { oneOf: [text, objectOf({ a: text })] },
      { anyOf: [text, closed({ a: textOrNull }, ['a']), { type: 'null' }] },
    ],
  ])('rewrites the optional %j', (value, rewritten) => {
    expect(strictly(objectOf({ value })).parameters.properties.value).toEqual(rewritten);
  });

  it('keeps a recursive schema', () => {
    const node = objectOf({ next: { $ref: '#/$defs/Node' } });
    const { parameters } = strictly({ ...node, $defs: { Node: node } });
    expect(parameters.$defs.Node).toEqual(
      closed({ next: { anyOf: [{ $ref: '#/$defs/Node' }, { type: 'null' }] } }, ['next']),
    );
  });

  it.each([
    ['value has no type', {}],
    ['value is an object whose keys are not known', { type: 'object' }],
    ['value is an object whose keys are not known', objectOf({ a: text }, { additionalProperties: text })],
    ['value uses prefixItems', { type: 'array', prefixItems: [text, { type: 'number' }] }],
    ['it has more than 1000 enum values', { enum: times(1001, String) }],
    ['it has an enum of more than 15000 characters', { enum: times(251, (n) => `${n}`.padEnd(60, '-')) }],
    ['it has more than 10 levels', times(10, String).reduce((inner) => objectOf({ inner }), text)],
  ])('leaves a tool as it is, because %s', (reason, value) => {
    const inputSchema = objectOf({ value });
    const { strict, parameters, warnings } = strictly(inputSchema);
    expect(strict).toBe(false);
    expect(parameters).toEqual(exported({ inputSchema }).parameters);
    expect(warnings).toEqual([`app-tool is exported as not strict, because ${reason}.`]);
  });

  it('gives a tool whose arguments the executor accepts', async () => {
    const { name, parameters, executor } = strictly(
      z.object({ page: z.number().default(1), filter: z.object({ text: z.string().optional() }) }),
    );
    const sent = { page: null, filter: { text: null } };
    expect(await moduleOf('strict', { inputSchema: parameters }).validateInputs(sent)).toEqual({
      value: sent,
    });
    expect(await executor.call(name, sent)).toEqual({ page: 1, filter: {} });
  });
});
