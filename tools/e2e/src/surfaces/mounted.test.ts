import { once } from 'node:events';
import { getRequestListener } from '@hono/node-server';
import * as onExpress from '@x/express-adapter';
import * as onHono from '@x/hono-adapter';
import express from 'express';
import { Hono } from 'hono';
import { bearerAuth } from 'hono/bearer-auth';
import { createServer } from 'node:http';
import { ask, request, silent } from './testing/servers';

const options = { rpc: true, logger: silent };
const BIG = '{"id":12345678901234567890}';

function expressApp() {
  const app = express();
  app.use(express.json());
  app.use('/mcp', (req, res, next) =>
    req.get('authorization') === 'Bearer t' ? next() : res.sendStatus(401),
  );
  onExpress.mountMcp(app, options);
  app.get('/info', (req, res) => res.json({ own: req.get('authorization') }));
  app.get('/big', (_req, res) => res.type('json').send(BIG));
  return app;
}

function honoApp() {
  const app = new Hono();
  app.use('/mcp', bearerAuth({ token: 't' }));
  onHono.mountMcp(app, options);
  app.get('/info', (c) => c.json({ own: c.req.header('authorization') }));
  app.get('/big', (c) => c.body(BIG, 200, { 'content-type': 'application/json' }));
  return getRequestListener(app.fetch, { overrideGlobalObjects: false });
}

describe.each([
  ['Express', expressApp],
  ['Hono', honoApp],
])('under mountMcp in %s', (_name, createApp) => {
  const signedIn = { headers: { authorization: 'Bearer t' } };
  let server, origin;
  beforeAll(async () => {
    server = createServer(createApp()).listen(0, '127.0.0.1');
    await once(server, 'listening');
    origin = `http://127.0.0.1:${server.address().port}`;
  });
  afterAll(() => server.close().closeAllConnections());

  test("the routes are below the MCP path, and the app's own stay its own", async () => {
    expect((await ask(`${origin}/info`)).json).toEqual({});
    expect((await ask(`${origin}/rpc`, request('rpc.discover'))).status).toBe(404);
    expect((await ask(`${origin}/mcp/info`, undefined, signedIn)).json.tools).toHaveLength(2);
  });

  test("the app's guard on the MCP path guards them", async () => {
    for (const path of ['info', 'tools', 'openapi.json', 'rpc', 'cmd', 'tools/big-get/call']) {
      const body = /rpc|cmd|call/.test(path) ? {} : undefined;
      expect([path, (await ask(`${origin}/mcp/${path}`, body)).status]).toEqual([path, 401]);
    }
  });

  test("a route gets the caller's credentials, and its answer keeps every digit", async () => {
    const { tools } = (await ask(`${origin}/mcp/tools`, undefined, signedIn)).json;
    const [big, info] = tools.map(({ id }) => id);
    expect((await ask(`${origin}/mcp/rpc`, request(info), signedIn)).json.result).toEqual({
      own: 'Bearer t',
    });
    expect((await ask(`${origin}/mcp/rpc`, request(big), signedIn)).text).toContain(`"result":${BIG}`);
    const rest = await ask(`${origin}/mcp/tools/${big}/call`, {}, signedIn);
    expect([rest.json.http.status, rest.text]).toEqual([200, expect.stringContaining(`"output":${BIG}`)]);
  });
});
