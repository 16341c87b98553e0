import { once } from 'node:events';
import { createServer } from 'node:http';
import { Registry } from '@x/core';
import compression from 'compression';
import express from 'express';
import { createEndpoint } from './index';
import { afterTest, connect, rpc, send } from './testing/clients';
import { sampleRegistry, silent, until } from './testing/sample-registry';

async function host(mount, options = {}) {
  const { registry, held } = sampleRegistry();
  const endpoint = createEndpoint(registry, { logger: silent, ...options });
  const app = express();
  mount(app, endpoint.handler);
  const server = createServer(app).listen(0, '127.0.0.1');
  await once(server, 'listening');
  afterTest(() => endpoint.close().then(() => server.close().closeAllConnections()));
  return { origin: `http://127.0.0.1:${server.address().port}`, endpoint, held };
}

it('claims its own path only, and leaves the registry alone until it is asked', () => {
  const current = jest.fn(() => []);
  const { paths, handles } = createEndpoint(new Registry().follow({ current }), { dynamic: true });
  expect(paths).toEqual(['/mcp']);
  expect(handles('POST', '/mcp')).toBe(true);
  expect(['/health', '/sse', '/messages', '/mcp/x', '/mcpx'].filter((path) => handles('GET', path))).toEqual(
    [],
  );
  expect(handles('PUT', '/mcp')).toBe(false);
  expect(current).not.toHaveBeenCalled();
});

it('loads neither SDK before a client comes', () => {
  jest.isolateModules(() => {
    const loaded = jest.fn(() => ({}));
    jest.doMock('@modelcontextprotocol/sdk/server/index.js', loaded);
    jest.doMock('@modelcontextprotocol/server', loaded);
    require('./index').createEndpoint(new Registry());
    jest.dontMock('@modelcontextprotocol/sdk/server/index.js').dontMock('@modelcontextprotocol/server');
    expect(loaded).not.toHaveBeenCalled();
  });
});

it.each([
  ['no parser', (_req, _res, next) => next()],
  ['a JSON parser', express.json()],
  ['a text parser', express.text({ type: '*/*' })],
  ['a raw parser', express.raw({ type: '*/*' })],
  ['a parser that only sets a default', (req, _res, next) => Object.assign(req, { body: {} }) && next()],
])('works behind %s', async (_case, parser) => {
  const { origin } = await host((app, handler) => app.use(parser, handler));
  for (const kind of ['v1', 'modern']) {
    const { call } = await connect(kind, { url: `${origin}/mcp` });
    expect((await call('math-add', { a: 1, b: 2 })).structuredContent).toEqual({ sum: 3 });
  }
});

it('says so when a middleware has swallowed the body', async () => {
  const { origin } = await host((app, handler) =>
    app.use((req, _res, next) => req.resume().on('end', next), handler),
  );
  expect(await send(`${origin}/mcp`, rpc('ping'))).toMatchObject({
    status: 400,
    text: expect.stringContaining('req.body'),
  });
});

it.each([
  ['its own path', '/agent', { path: '/agent/' }, '/agent'],
  ['a prefix', '/api', {}, '/api/mcp'],
])('works on both transports when mounted at %s', async (_case, mountPath, options, path) => {
  const { origin } = await host((app, handler) => app.use(mountPath, handler), { ...options, sse: true });
  for (const server of [{ url: origin + path }, { url: `${origin}${path}/sse`, transport: 'sse' }]) {
    expect(await (await connect('v1', server)).names()).toContain('math-add');
  }
});

it.each(['v1', 'modern'])("gets progress through the host's compression to the %s client", async (kind) => {
  const { origin, held } = await host((app, handler) => app.use(compression({ threshold: 0 }), handler));
  const { call } = await connect(kind, { url: `${origin}/mcp` });
  const result = call('hold', {}, { onprogress: () => held[0].finish('heard') });
  await until(() => held.length);
  held[0].reportProgress({ progress: 1 });
  expect((await result).content[0].text).toBe('heard');
});

it('refuses calls once closed, while the host goes on', async () => {
  const { origin, endpoint } = await host((app, handler) =>
    app.use(handler, (_req, res) => res.send('host')),
  );
  await endpoint.close();
  expect((await send(`${origin}/mcp`, rpc('ping'))).status).toBe(503);
  expect(await (await fetch(`${origin}/health`)).text()).toBe('host');
});

it('takes the address, platform and parsed body beside a web request', async () => {
  const endpoint = createEndpoint(sampleRegistry().registry);
  const headers = { 'content-type': 'application/json' };
  const extra = { address: '10.0.0.7', platform: { env: { STAGE: 'live' } } };
  const response = await endpoint.fetch(
    new Request('https://api.example.com/mcp', { method: 'POST', headers }),
    {
      ...extra,
      parsedBody: rpc('tools/call', { name: 'caller' }),
    },
  );
  expect((await response.json()).result.structuredContent.request).toEqual({
    ...extra,
    secure: true,
    headers: { ...headers, host: 'api.example.com' },
  });
  expect((await endpoint.fetch(new Request('http://localhost/other'))).status).toBe(404);
});
