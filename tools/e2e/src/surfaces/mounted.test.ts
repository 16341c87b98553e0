import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { getRequestListener } from '@hono/node-server';
import { Controller, Get, Header, Module, Req } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import * as onExpress from '@x/express-adapter';
import * as onHono from '@x/hono-adapter';
import * as onNest from '@x/nest-adapter';
import express from 'express';
import { Hono } from 'hono';
import { bearerAuth } from 'hono/bearer-auth';
import { ROOT } from '../cli/testing/start-command';
import { ask, request, silent } from './testing/servers';

const express4 = require(
  require.resolve('express', { paths: [join(ROOT, 'tools/versions/previous-majors')] }),
);
const options = { rpc: true, logger: silent };
const BIG = '{"id":12345678901234567890}';

const guard = (req, res, next) =>
  req.headers.authorization === 'Bearer t' ? next() : res.writeHead(401).end();

function expressApp(createApp, method) {
  const app = createApp();
  app.use(express.json());
  app[method]('/mcp', guard);
  onExpress.mountMcp(app, options);
  app.get('/info', (req, res) => res.json({ own: req.get('authorization') }));
  app.get('/big', (_req, res) => res.type('json').send(BIG));
  return createServer(app);
}

async function nestApp(adapter) {
  @Controller()
  class Routes {
    @Get('info') info(@Req() req) {
      return { own: req.headers.authorization };
    }
    @Get('big') @Header('content-type', 'application/json') big() {
      return BIG;
    }
  }
  @Module({ controllers: [Routes] })
  class AppModule {}
  const app = await NestFactory.create(AppModule, adapter, { logger: false });
  app.use('/mcp', guard);
  onNest.mountMcp(app, options);
  await app.init();
  await adapter.getInstance().ready?.();
  return app.getHttpServer();
}

function honoApp() {
  const app = new Hono();
  app.use('/mcp', bearerAuth({ token: 't' }));
  onHono.mountMcp(app, options);
  app.get('/info', (c) => c.json({ own: c.req.header('authorization') }));
  app.get('/big', (c) => c.body(BIG, 200, { 'content-type': 'application/json' }));
  return createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
}

describe.each([
  ['Express', () => expressApp(express, 'use')],
  ['Express, guarded by a route', () => expressApp(express, 'all')],
  ['Express 4, guarded by a route', () => expressApp(express4, 'all')],
  ['Nest on Express', () => nestApp(new ExpressAdapter())],
  ['Nest on Fastify', () => nestApp(new FastifyAdapter())],
  ['Hono', honoApp],
])('under mountMcp in %s', (_name, createApp) => {
  const signedIn = { headers: { authorization: 'Bearer t' } };
  let server, origin;
  beforeAll(async () => {
    server = (await createApp()).listen(0, '127.0.0.1');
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

test('a page of the app at the MCP path does not answer for the paths below it', async () => {
  const app = express().get('/mcp', (_req, res) => res.send('How to connect'));
  onExpress.mountMcp(app, { ...options, name: 'shop' });
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { json } = await ask(`http://127.0.0.1:${server.address().port}/mcp/info`).finally(() =>
    server.close().closeAllConnections(),
  );
  expect(json.name).toBe('shop');
});
