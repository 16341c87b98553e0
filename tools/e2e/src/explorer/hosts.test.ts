import 'reflect-metadata';
import { getRequestListener } from '@hono/node-server';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import * as onExpress from '@x/express-adapter';
import * as onHono from '@x/hono-adapter';
import * as onNest from '@x/nest-adapter';
import express from 'express';
import { Hono } from 'hono';
import { afterTest, listen, quietLogger, whoami } from '../identity/testing/servers';

// Each host guards its MCP path and no other, as the manual shows, and gives the URL that the explorer is under.

const options = { modules: [whoami], logger: quietLogger(), explorer: true, allowExecute: true };
const guard = (req, res, next) => (req.headers.authorization === 'good' ? next() : res.writeHead(401).end());

function expressApp() {
  const app = express().use('/mcp', guard);
  onExpress.mountMcp(app, options);
  return app;
}

function honoApp(app) {
  app.use('/mcp', (c, next) => (c.req.header('authorization') === 'good' ? next() : c.text('No', 401)));
  onHono.mountMcp(app, options);
  return getRequestListener(app.fetch, { overrideGlobalObjects: false });
}

async function nestApp(platform) {
  @Module({})
  class AppModule {}
  const app = await NestFactory.create(AppModule, platform, { logger: false, forceCloseConnections: true });
  app.setGlobalPrefix('api');
  app.use('/mcp', guard);
  onNest.mountMcp(app, options);
  await app.listen(0, '127.0.0.1');
  afterTest(() => app.close());
  return app.getUrl();
}

const HOSTS = {
  Express: () => listen(expressApp()),
  'an Express sub-app': async () => `${await listen(express().use('/v1', expressApp()))}/v1`,
  Hono: () => listen(honoApp(new Hono())),
  'Hono with a base path': async () => `${await listen(honoApp(new Hono().basePath('/v1')))}/v1`,
  'Nest on Express': () => nestApp(new ExpressAdapter()),
  'Nest on Fastify': () => nestApp(new FastifyAdapter()),
};

test.each(Object.entries(HOSTS))(
  "on %s the page is open, and the app's guard holds its data",
  async (_, host) => {
    const base = await host();
    const explorer = `${base}/explorer/`;
    for (const url of [explorer, `${base}/explorer`]) {
      expect(await (await fetch(url)).text()).toContain('<title>Tool Explorer</title>');
    }

    const ask = (authorization) => {
      const headers = { authorization, 'content-type': 'application/json' };
      return Promise.all([
        fetch(`${explorer}tools`, { headers }),
        fetch(`${explorer}tools/whoami`, { headers }),
        fetch(`${explorer}tools/whoami/call`, { headers, method: 'POST', body: '{"input":{}}' }),
      ]);
    };
    expect((await ask('bad')).map(({ status }) => status)).toEqual([401, 401, 401]);
    const [list, detail, result] = await Promise.all((await ask('good')).map((reply) => reply.json()));
    expect(new URL(list.server.mcpUrl, explorer).href).toBe(`${base}/mcp`);
    expect(detail.id).toBe('whoami');
    expect(result.structuredContent.headers.authorization).toBe('good');
    expect((await fetch(`${explorer}tools/whoami/other`)).status).toBe(404);
  },
);
