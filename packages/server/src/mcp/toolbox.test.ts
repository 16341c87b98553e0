import { Executor, ModuleError, Registry } from '@x/core';
import { z } from 'zod';
import { connect, start } from '../testing/clients';
import { constant, silent } from '../testing/sample-registry';
import { Service } from './service';

const serviceOf = (registry, options = {}) => new Service(registry, { logger: silent, ...options });
const clientOf = async (...modules) => connect('v1', await start(new Registry(modules), 'fetch'));

describe('the tool table', () => {
  it('is built once for each state of the registry', () => {
    const registry = new Registry([constant('a', 1)]);
    const { toolbox } = serviceOf(registry);
    expect(toolbox.list()).toBe(toolbox.list());
    registry.register([constant('b', 1), constant('hidden', 1, { annotations: { discoverable: false } })]);
    expect(toolbox.list().map(({ name }) => name)).toEqual(['a', 'b']);
  });

  it('shows examples, documentation and the annotations that have no hint', () => {
    const module = constant('a', 1, {
      documentation: 'The long story.',
      examples: [
        { title: 'Small', inputs: { n: 1 }, output: 2 },
        { title: 'Empty', description: 'uses defaults', inputs: {} },
      ],
      annotations: { requiresApproval: true },
    });
    const [tool] = serviceOf(new Registry([module])).toolbox.list();
    expect(tool.description).toBe(
      'Give a\n\nExamples:\n- Small: {"n":1} returns 2\n- Empty (uses defaults): {}\n\nThe long story.',
    );
    expect(tool._meta).toEqual({ requiresApproval: true });
  });

  it('keeps a schema that declares 2020-12 and has nothing to mend', async () => {
    const properties = { any: {}, none: { $ref: '#/$defs/a' } };
    const rest = { $schema: 'https://json-schema.org/draft/2020-12/schema', $defs: { a: { type: 'null' } } };
    // Set on the finished module, since defineModule tidies a schema in ways of its own.
    const inputSchema = { type: 'object', properties, ...rest };
    const { client } = await clientOf({ ...constant('a', 1), inputSchema });
    expect((await client.listTools()).tools[0].inputSchema).toEqual(inputSchema);
  });
});

describe('structured content', () => {
  const nested = z.array(z.lazy(() => z.union([z.number(), nested])));
  const node = z.object({
    get children() {
      return z.array(node);
    },
  });

  it.each([
    ['a schema that refers to itself', nested, [1, [2]], { result: [1, [2]] }],
    ['a schema with definitions', z.array(node), [{ children: [] }], { result: [{ children: [] }] }],
    ['an object under a union', z.object({ a: z.number() }).nullable(), { a: 1 }, { result: { a: 1 } }],
    ['text under a schema', z.string(), 'hi', { result: 'hi' }],
    ['null', undefined, null, { result: null }],
    ['a date', undefined, new Date(0), { result: '1970-01-01T00:00:00.000Z' }],
    ['a bigint', undefined, { id: 5n }, { id: '5' }],
  ])('satisfies an older client for %s', async (_case, outputSchema, output, expected) => {
    const { names, call } = await clientOf(constant('a', output, { outputSchema }));
    await names();
    expect((await call('a')).structuredContent).toEqual(expected);
  });

  it('is an error result where an output or an error has no JSON form', async () => {
    const loop = {};
    loop.self = loop;
    const execute = () => Promise.reject(new ModuleError('ODD', 'Odd', { details: loop }));
    const { call } = await clientOf(constant('a', loop), constant('b', null, { execute }));
    for (const name of ['a', 'b']) {
      expect(await call(name)).toMatchObject({
        isError: true,
        content: [{ text: expect.stringContaining('JSON') }],
      });
    }
  });
});

describe('the executor', () => {
  const middleware = [{ after: () => ({ replaced: true }) }];

  it.each([
    ['is used as it is given', (registry) => [new Executor(registry, { middleware }), {}]],
    ['is made from the options for a registry', (registry) => [registry, { middleware }]],
  ])('%s', async (_case, make) => {
    const [source, options] = make(new Registry([constant('a', 1)]));
    const { call } = await connect('v1', await start(source, 'fetch', options));
    expect((await call('a')).structuredContent).toEqual({ replaced: true });
  });
});

describe('tool changes', () => {
  beforeEach(() => jest.useFakeTimers());
  afterEach(() => jest.useRealTimers());

  it('come once for a burst, and not for tools outside the filter', () => {
    const registry = new Registry();
    const changed = jest.fn();
    serviceOf(registry, { dynamic: true, prefix: 'api.' }).changes.subscribe(changed);
    registry.register(constant('other', 1));
    jest.advanceTimersByTime(10);
    expect(changed).not.toHaveBeenCalled();
    registry.register(constant('api.a', 1)).register(constant('api.b', 1));
    jest.advanceTimersByTime(10);
    expect(changed).toHaveBeenCalledTimes(1);
  });

  it('are polled from a followed source, which may fail, for as long as someone listens', () => {
    const current = jest.fn().mockReturnValue([]);
    const logger = { ...silent, error: jest.fn() };
    const changed = jest.fn();
    const stop = serviceOf(new Registry().follow({ current }), { dynamic: true, logger }).changes.subscribe(
      changed,
    );
    current.mockImplementation(() => {
      throw new Error('broken');
    });
    jest.advanceTimersByTime(3000);
    expect(logger.error).toHaveBeenCalledTimes(1);
    current.mockReturnValue([constant('a', 1)]);
    jest.advanceTimersByTime(3000);
    expect(changed).toHaveBeenCalledTimes(1);
    stop();
    expect(jest.getTimerCount()).toBe(0);
  });
});

it('cuts a result at the maxResultBytes that it was given', async () => {
  const { toolbox } = serviceOf(new Registry([constant('a', 'x'.repeat(5000))]), { maxResultBytes: 1000 });
  const { content } = await toolbox.call('a', {}, { signal: new AbortController().signal });
  expect(content[0].text).toMatch(/^x{500,1000}$/);
  expect(content).toHaveLength(2);
});
