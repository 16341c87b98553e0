import 'reflect-metadata';
import { getRequestListener } from '@hono/node-server';
import { Controller, Get, Module, Req } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import * as onExpress from '@x/express-adapter';
import * as onHono from '@x/hono-adapter';
import * as onNest from '@x/nest-adapter';
import express from 'express';
import { Hono } from 'hono';
import { afterTest, listen, quietLogger, whoami } from './servers';

const base = { modules: [whoami], logger: quietLogger() };
const userOf = (cookie) => (cookie === 'session=1' ? { uid: 1, groups: ['staff'] } : undefined);
const showIdentity = (context) => ({ identity: context().identity });

export function contextFactory(request) {
  const user = request.user ?? request.var?.user;
  return { identity: user && { id: user.uid, roles: user.groups } };
}

function signIn(req, _res, next) {
  req.user = userOf(req.headers.cookie);
  next();
}

function expressApp(options, visit = showIdentity) {
  const app = express().use(signIn);
  afterTest(onExpress.mountMcp(app, { ...base, ...options }).close);
  return app.get('/visits', async (req, res) => {
    res.json(await visit(() => onExpress.contextOf(req, contextFactory), req.headers));
  });
}

function honoApp(app, options, visit = showIdentity) {
  app.use((c, next) => (c.set('user', userOf(c.req.header('cookie'))), next()));
  app.onError((_error, c) => c.text('Failed', 500));
  afterTest(onHono.mountMcp(app, { ...base, ...options }).close);
  app.get('/visits', async (c) =>
    c.json(await visit(() => onHono.contextOf(c, contextFactory), c.req.header())),
  );
  return getRequestListener(app.fetch, { overrideGlobalObjects: false });
}

async function createNestApp(platform, options, visit = showIdentity) {
  @Controller('visits')
  class VisitsController {
    @Get()
    list(@Req() req) {
      return visit(() => onNest.contextOf(req, contextFactory), req.headers);
    }
  }
  @Module({ controllers: [VisitsController] })
  class AppModule {}
  const app = await NestFactory.create(AppModule, platform, { logger: false, forceCloseConnections: true });
  if (platform instanceof FastifyAdapter) platform.getInstance().addHook('onRequest', signIn);
  else app.use(signIn);
  onNest.mountMcp(app, { ...base, ...options });
  afterTest(() => app.close());
  return app.init();
}

async function nestApp(...args) {
  const app = await createNestApp(...args);
  await app.listen(0, '127.0.0.1');
  return `${await app.getUrl()}/mcp`;
}

/**
 * Each takes the options of `mountMcp` and a `visit(context, headers)` that answers `GET /visits`, and gives the
 * endpoint's URL. `context` is a function, so that a handler can ask for it late.
 */
export const FRAMEWORKS = Object.entries({
  Express: async (...args) => `${await listen(expressApp(...args))}/mcp`,
  Hono: async (...args) => `${await listen(honoApp(new Hono(), ...args))}/mcp`,
  'Nest on Express': (...args) => nestApp(new ExpressAdapter(), ...args),
  'Nest on Fastify': (...args) => nestApp(new FastifyAdapter(), ...args),
});

export const MOUNTS = [
  ...FRAMEWORKS,
  ...Object.entries({
    'an Express sub-app': async (options) =>
      `${await listen(express().use('/v1', expressApp(options)))}/v1/mcp`,
    'Hono with a base path': async (options) =>
      `${await listen(honoApp(new Hono().basePath('/v1'), options))}/v1/mcp`,
  }),
];

/** For a server that the test runs itself. */
export const LISTENERS = Object.entries({
  Express: expressApp,
  Hono: (options) => honoApp(new Hono(), options),
  'Nest on Express': async (options) =>
    (await createNestApp(new ExpressAdapter(), options)).getHttpAdapter().getInstance(),
  'Nest on Fastify': async (options) => {
    const fastify = (await createNestApp(new FastifyAdapter(), options)).getHttpAdapter().getInstance();
    await fastify.ready();
    return fastify.routing;
  },
});
