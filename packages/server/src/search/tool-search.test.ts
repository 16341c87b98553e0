import { defineModule, Executor, Registry } from '@x/core';
import { InFlight } from '../lifecycle/in-flight';
import { Toolbox } from '../mcp/toolbox';

const moduleOf = (id, more = {}) =>
  defineModule({ id, description: 'A tool', execute: (inputs) => ({ id, inputs }), ...more });
const MODULES = [
  moduleOf('orders.list', { annotations: { readonly: true } }),
  moduleOf('orders.delete', { annotations: { destructive: true } }),
  moduleOf('orders.secret', { annotations: { discoverable: false } }),
  moduleOf('auth.login'),
  moduleOf('a.path', { metadata: { http_path: '/warehouses/:id' } }),
  moduleOf('a.text', { description: 'Résumé of the 任务 categories' }),
  moduleOf('a.input', { inputSchema: { type: 'object', properties: { postalCode: { type: 'string' } } } }),
];

function setUp(options = {}, modules = MODULES) {
  const logger = { debug() {}, info() {}, warn: jest.fn(), error() {} };
  const executor = new Executor(new Registry(modules), { logger });
  const toolbox = new Toolbox(executor, { toolSearch: true, ...options }, new InFlight());
  const call = (name, inputs, context = {}) =>
    toolbox.call(name, inputs, { signal: new AbortController().signal, ...context });
  const search = async (query, context?) =>
    (await call('search_tools', { query }, context)).structuredContent.tools.map(({ name }) => name);
  return { executor, toolbox, logger, call, search };
}

test('the list holds the search tools and the pinned ones, and an unknown pin is told of', () => {
  const { toolbox, logger } = setUp({ pinnedTools: ['orders.list', 'auth-login', 'orders.secret', 'gone'] });
  expect(toolbox.list().map(({ name }) => name)).toEqual([
    'search_tools',
    'call_tool',
    'auth-login',
    'orders-list',
  ]);
  expect(toolbox.list({ traceId: 'other' })).toBe(toolbox.list());
  expect(logger.warn.mock.calls).toEqual([[{}, '"gone" is pinned, but no tool has that name.']]);
});

test.each([
  [{}, { readOnlyHint: false, destructiveHint: true }],
  [{ readOnly: true }, { readOnlyHint: true, destructiveHint: false }],
])('call_tool under %j is as risky as the tools behind it', (filter, hints) => {
  expect(setUp(filter).toolbox.list()[1].annotations).toMatchObject(hints);
});

test.each([
  ['removing an order', 'orders-delete'],
  ['orders-list', 'orders-list'],
  ['sign in', 'auth-login'],
  ['warehouse', 'a-path'],
  ['warehuose warehose', 'a-path'],
  ['category', 'a-text'],
  ['resume', 'a-text'],
  ['任务', 'a-text'],
  ['postal code', 'a-input'],
])('%j finds %s first', async (query, name) => {
  expect((await setUp().search(query))[0]).toBe(name);
});

test('a match carries its input schema, and no match gives words to try', async () => {
  const { call } = setUp({ prefix: 'a' });
  const found = async (query) => (await call('search_tools', { query })).structuredContent;
  expect((await found('postal')).tools[0].inputSchema.properties).toEqual({ postalCode: { type: 'string' } });
  expect(await found('zebra')).toEqual({
    tools: [],
    hint: 'No tool matches. Try other words, such as: a, auth.',
  });
});

test('each search shows what the executor offers to that caller now', async () => {
  const { executor, search } = setUp();
  expect((await search('orders')).sort()).toEqual(['orders-delete', 'orders-list']);
  executor.registry.register(moduleOf('zebras.list'));
  expect(await search('zebra')).toEqual(['zebras-list']);
  jest.spyOn(executor, 'list').mockImplementation(({ identity }) => (identity ? [MODULES[0]] : []));
  expect(await search('orders', { identity: { id: 'ann' } })).toEqual(['orders-list']);
  expect(await search('orders')).toEqual([]);
});

test.each([[{ a: 1 }], ['{"a":1}']])('call_tool with %j gives what a direct call does', async (sent) => {
  const { call } = setUp();
  const result = await call('call_tool', { name: 'auth.login', arguments: sent });
  expect(result.structuredContent).toEqual({ id: 'auth.login', inputs: { a: 1 } });
  expect(result).toEqual(await call('auth-login', { a: 1 }));
});

test.each([
  ['search_tools', undefined, 'query: must be a few words'],
  ['search_tools', { query: 'a'.repeat(501) }, 'at most 500'],
  ['call_tool', {}, 'name: must name a tool'],
  ['call_tool', { name: 'orders-list', arguments: [] }, 'arguments: must be an object'],
  ['call_tool', { name: 'orders-list', page: 2 }, 'page: belongs inside arguments'],
  ['call_tool', { name: 'orders-lst' }, 'Did you mean orders-list?'],
  ['call_tool', { name: 'orders-delete' }, 'There is no tool named'],
  ['call_tool', { name: 'call_tool' }, 'There is no tool named'],
])('%s under readOnly answers bad call %# with an error result', async (name, inputs, text) => {
  expect(await setUp({ readOnly: true }).call(name, inputs)).toMatchObject({
    isError: true,
    content: [{ text: expect.stringContaining(text) }],
  });
});

test.each([
  [39, false, 0],
  [41, false, 1],
  [41, true, 0],
])('%d tools and then one more, with toolSearch %s, give %d warnings', (length, toolSearch, warnings) => {
  const { executor, toolbox, logger } = setUp(
    { toolSearch },
    Array.from({ length }, (_, n) => moduleOf(`tool${n}`)),
  );
  toolbox.list();
  executor.registry.register(moduleOf('more'));
  toolbox.list();
  expect(logger.warn).toHaveBeenCalledTimes(warnings);
});
