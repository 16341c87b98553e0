import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { Executor, Registry } from '@x/core';
import { routeOf } from '@x/scanner';
import Fastify from 'fastify';
import { contextOf, mountMcp, scan } from '.';

// The contract suite in tools/e2e covers what all adapters share. These tests cover what is Fastify's own.

const object = (properties, required = []) => ({ type: 'object', properties, required });
const [text, integer] = [{ type: 'string' }, { type: 'integer' }];

let app;
beforeEach(() => {
  app = Fastify({ forceCloseConnections: true });
});
afterEach(() => app.close());

const executorOf = async () => new Executor(new Registry(await scan(app, { onWarning() {} })));

describe('schemas', () => {
  beforeEach(() => {
    app.addSchema({ $id: 'task', ...object({ title: { ...text, minLength: 1 } }, ['title']) });
    const schema = {
      summary: 'Rename a task',
      params: object({ id: integer }),
      querystring: object({ notify: { type: 'boolean' } }),
      headers: object({ 'x-reason': text }),
      body: { $ref: 'task#' },
    };
    app.put('/tasks/:id', { schema }, async ({ params, query, body }) => ({ ...params, ...query, ...body }));
  });

  test("a route's schema, with the shared ones that it names, describes the tool", async () => {
    const [module, ...others] = await scan(app);
    expect(others).toEqual([]);
    expect(module).toMatchObject({
      id: 'tasks.update',
      description: 'Rename a task',
      inputSchema: { properties: { id: integer, title: { minLength: 1 } }, required: ['id', 'title'] },
    });
    expect(
      routeOf(module)
        .inputs.map((input) => `${input.in} ${input.name} ${input.source}`)
        .sort(),
    ).toEqual([
      'body title validator',
      'header x-reason validator',
      'path id validator',
      'query notify validator',
    ]);
  });

  test('Fastify converts and judges the arguments', async () => {
    const executor = await executorOf();
    const inputs = { id: 7, notify: true, title: 'Shop' };
    expect(await executor.call('tasks.update', inputs)).toEqual(inputs);
    await expect(executor.call('tasks.update', { id: 7, title: '' })).rejects.toMatchObject({
      message: expect.stringContaining('must NOT have fewer than 1 characters'),
      details: { http_status: 400 },
    });
  });

  test('an object that lists no fields takes any', async () => {
    app.post('/events', { schema: { body: { type: 'object' } } }, async ({ body }) => body);
    const module = (await executorOf()).registry.get('events.create');
    expect(routeOf(module).inputs).toContainEqual(expect.objectContaining({ in: 'body', name: null }));
  });
});

test('routes of plugins have their prefix, and a HEAD route counts only where it stands alone', async () => {
  const handler = async () => ({});
  app.register(async (plugin) => plugin.get('/', handler).head('/ping', handler), { prefix: '/tasks' });
  const routes = (await scan(app)).map(routeOf).map(({ method, path }) => `${method} ${path}`);
  expect(routes).toEqual(['GET /tasks', 'HEAD /tasks/ping']);
});

test('a call names the version and the host that its route asks for', async () => {
  app.get('/plan', { constraints: { version: '1.0.0' } }, async () => ['old']);
  app.get('/plan', { constraints: { version: '2.0.0' } }, async () => ['new']);
  app.get('/staff', { constraints: { host: 'office.test' } }, async () => ['staff']);
  const executor = await executorOf();
  const results = await Promise.all(executor.registry.list().map(({ id }) => executor.call(id)));
  expect(results.flat().sort()).toEqual(['new', 'old', 'staff']);
});

test("the app's hooks guard the endpoint, set its headers, and name its user", async () => {
  const mcp = mountMcp(app, { contextFactory: ({ user }) => ({ identity: { id: user } }) });
  app.addHook('onRequest', async (request, reply) => {
    reply.header('x-served-by', 'hook');
    request.user = request.headers.authorization;
    if (!request.user) await reply.status(401).send();
  });
  app.get('/me', async (request, reply) => ({ id: contextOf(request, reply).identity.id }));
  const url = new URL('/mcp', await app.listen({ port: 0, host: '127.0.0.1' }));
  const headers = { authorization: 'ann' };

  expect((await fetch(url, { method: 'POST' })).status).toBe(401);
  expect((await fetch(url, { method: 'POST', headers })).headers.get('x-served-by')).toBe('hook');
  const client = new Client({ name: 'test', version: '1.0.0' });
  await client.connect(new StreamableHTTPClientTransport(url, { requestInit: { headers } }));
  expect((await client.callTool({ name: 'me-get' })).structuredContent).toEqual({ id: 'ann' });
  expect(mcp.registry.list()).toHaveLength(1);
  await client.close();
});

test("a request's context is aborted when its client leaves", async () => {
  const client = new AbortController();
  const aborted = new Promise((resolve) =>
    app.get('/slow', (request, reply) => {
      const { signal } = contextOf(request, reply);
      signal.addEventListener('abort', () => resolve(signal.aborted));
      client.abort();
    }),
  );
  const url = new URL('/slow', await app.listen({ port: 0, host: '127.0.0.1' }));
  await expect(fetch(url, { signal: client.signal })).rejects.toThrow('aborted');
  expect(await aborted).toBe(true);
});

test('what is no Fastify app is refused', async () => {
  await expect(scan({})).rejects.toThrow('Expected a Fastify app');
});
