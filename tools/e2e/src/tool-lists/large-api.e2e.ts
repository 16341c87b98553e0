import { once } from 'node:events';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { toolNameOf } from '@x/core';
import { routeOf } from '@x/scanner';
import { TARGETS } from '../contract/targets';
import { LARGE_API } from './large-api';
import { LATER_QUERIES, QUERIES } from './queries';

const ROUTES = LARGE_API.map(({ route, fields }) => {
  const properties = Object.fromEntries(fields.map((field) => [field, { type: 'string' }]));
  const tool = fields.length ? { body: { type: 'object', properties } } : undefined;
  return { route, tool, handle: ({ params }) => ({ route, params }) };
});

const cleanups = [];
afterEach(async () => {
  for (const cleanup of cleanups.splice(0)) await cleanup();
});

async function start(name, count, options) {
  const logger = { debug() {}, info() {}, warn: jest.fn(), error() {} };
  const target = TARGETS.find((each) => each.name === name);
  const { server, mcp, dispose } = await target.build(ROUTES.slice(0, count), 'first', {
    logger,
    onWarning() {},
    ...options,
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = new Client({ name: 'large-api', version: '1.0.0' });
  cleanups.push(async () => {
    await client.close();
    await mcp.close();
    server.closeAllConnections();
    await new Promise((resolve) => server.close(resolve));
    await dispose?.();
  });
  await client.connect(
    new StreamableHTTPClientTransport(new URL(`http://127.0.0.1:${server.address().port}/mcp`)),
  );
  return {
    client,
    executor: mcp.executor,
    warnings: () => logger.warn.mock.calls.map(([, message]) => message),
    names: async () => (await client.listTools()).tools.map((tool) => tool.name),
    search: async (query) =>
      (await client.callTool({ name: 'search_tools', arguments: { query } })).structuredContent.tools.map(
        (tool) => tool.name,
      ),
  };
}

describe.each(['Express 5', 'Nest 12 on Express', 'Hono 4'])('200 routes on %s', (name) => {
  test('give one warning', async () => {
    const { names, warnings } = await start(name, 200, {});
    expect([(await names()).length, (await names()).length]).toEqual([200, 200]);
    expect(warnings()).toEqual([expect.stringMatching(/200 tools.*filters.*toolSearch/)]);
  });

  test('can be filtered', async () => {
    const { names, warnings } = await start(name, 200, { include: ['^/api/orders'], readOnly: true });
    expect(await names()).toEqual(['api-orders-get', 'api-orders-items-list', 'api-orders-list']);
    expect(warnings()).toEqual([]);
  });

  test('can be searched and called', async () => {
    const { client, names, search, warnings } = await start(name, 200, {
      toolSearch: true,
      pinnedTools: ['api.users.list'],
    });
    expect(await names()).toEqual(['search_tools', 'call_tool', 'api-users-list']);
    const [best] = await search('remove an order');
    const result = await client.callTool({
      name: 'call_tool',
      arguments: { name: best, arguments: { id: '7' } },
    });
    expect(result.structuredContent).toEqual({ route: 'DELETE /api/orders/:id', params: { id: '7' } });
    expect(warnings()).toEqual([]);
  });
});

test('on 500 routes the list is below 2 KB, and nine queries in ten find their tool in the top five', async () => {
  const { client, executor, search } = await start('Express 5', 500, { toolSearch: true });
  expect(executor.list()).toHaveLength(500);
  expect(Buffer.byteLength(JSON.stringify(await client.listTools()))).toBeLessThan(2000);

  const nameOf = Object.fromEntries(
    executor
      .list()
      .map((module) => [`${routeOf(module).method} ${routeOf(module).path}`, toolNameOf(module.id)]),
  );
  const queries = [...QUERIES, ...LATER_QUERIES];
  const missed = [];
  for (const [query, route] of queries) {
    if (!(await search(query)).slice(0, 5).includes(nameOf[route])) missed.push(query);
  }
  expect(missed.slice(Math.floor(queries.length / 10))).toEqual([]);
});
