import 'reflect-metadata';
import { getRequestListener } from '@hono/node-server';
import { ClientCredentialsProvider } from '@modelcontextprotocol/sdk/client/auth-extensions.js';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import * as onExpress from '@x/express-adapter';
import * as onHono from '@x/hono-adapter';
import * as onNest from '@x/nest-adapter';
import { JWTAuthenticator } from '@x/server';
import express from 'express';
import { Hono } from 'hono';
import { call, connect, OLD_SDK } from '../cli/testing/sdk-clients';
import { afterTest, listen, quietLogger, send, start, whoami } from './testing/servers';
import { SECRET, token } from './testing/tokens';

const base = { modules: [whoami], logger: quietLogger() };
const userOf = (cookie) => (cookie === 'session=1' ? { uid: 1, groups: ['staff'] } : undefined);
const contextFactory = (request) => {
  const user = request.user ?? request.var?.user;
  return { identity: user && { id: user.uid, roles: user.groups } };
};
function signIn(req, _res, next) {
  req.user = userOf(req.headers.cookie);
  next();
}

function expressApp(options) {
  const app = express().use(signIn);
  onExpress.mountMcp(app, { ...base, ...options });
  return app.get('/me', (req, res) => res.json(onExpress.contextOf(req, contextFactory).identity));
}

function honoApp(app, options) {
  app.use((c, next) => (c.set('user', userOf(c.req.header('cookie'))), next()));
  onHono.mountMcp(app, { ...base, ...options });
  app.get('/me', (c) => c.json(onHono.contextOf(c, contextFactory).identity));
  return getRequestListener(app.fetch, { overrideGlobalObjects: false });
}

async function nestApp(platform, options) {
  @Module({})
  class AppModule {}
  const app = await NestFactory.create(AppModule, platform, { logger: false, forceCloseConnections: true });
  if (platform instanceof FastifyAdapter) platform.getInstance().addHook('onRequest', signIn);
  else app.use(signIn);
  platform.get('/me', (req, res) => res.send(onNest.contextOf(req, contextFactory).identity));
  onNest.mountMcp(app, { ...base, ...options });
  await app.listen(0, '127.0.0.1');
  afterTest(() => app.close());
  return `${await app.getUrl()}/mcp`;
}

const MOUNTS = Object.entries({
  Express: async (options) => `${await listen(expressApp(options))}/mcp`,
  'an Express sub-app': async (options) =>
    `${await listen(express().use('/v1', expressApp(options)))}/v1/mcp`,
  Hono: async (options) => `${await listen(honoApp(new Hono(), options))}/mcp`,
  'Hono with a base path': async (options) =>
    `${await listen(honoApp(new Hono().basePath('/v1'), options))}/v1/mcp`,
  'Nest on Express': (options) => nestApp(new ExpressAdapter(), options),
  'Nest on Fastify': (options) => nestApp(new FastifyAdapter(), options),
});

test.each(MOUNTS)("a context factory maps the app's user on %s", async (_, mount) => {
  const url = await mount({ contextFactory, requireAuth: true });
  const headers = { cookie: 'session=1' };
  const identity = { id: '1', type: 'user', roles: ['staff'], attrs: {} };
  expect((await send(url, { headers })).result.identity).toEqual(identity);
  expect((await send(new URL('me', url), { method: 'GET', headers })).json).toEqual(identity);
  expect((await send(url)).status).toBe(401);
});

/** An authorization server that gives a token for whatever resource is asked for. */
async function startIssuer() {
  const issuer = await listen(
    express()
      .get('/.well-known/oauth-authorization-server', (_req, res) => {
        const endpoints = { authorization_endpoint: `${issuer}/login`, token_endpoint: `${issuer}/token` };
        res.json({ issuer, ...endpoints, response_types_supported: ['code'] });
      })
      .post('/token', express.urlencoded(), ({ body: { resource, scope } }, res) => {
        res.json({ token_type: 'Bearer', access_token: token({ iss: issuer, resource, scope }) });
      }),
  );
  return issuer;
}

test.each([['serve', start], ...MOUNTS])(
  'an SDK client finds its way to a token from %s',
  async (_, mount) => {
    const issuer = await startIssuer();
    const claimMapping = { attrs: ['resource'] };
    const url = await mount({
      authenticator: new JWTAuthenticator({ secret: SECRET, issuer, claimMapping }),
    });
    const authProvider = new ClientCredentialsProvider({
      clientId: 'agent',
      clientSecret: 'pw',
      expectedIssuer: issuer,
    });
    const client = await connect(OLD_SDK, new OLD_SDK.Http(new URL(url), { authProvider }));
    afterTest(() => client.close());
    expect((await call(client, 'whoami')).identity.attrs).toEqual({ resource: url });
  },
);

test('behind a proxy, the challenge and the metadata name the public URL', async () => {
  const url = await start({
    authenticator: new JWTAuthenticator({ secret: SECRET }),
    authorizationServers: ['https://login.example'],
    resourceUrl: 'https://api.example/mcp',
    scopes: ['read', 'write'],
  });
  const path = '/.well-known/oauth-protected-resource/mcp';
  expect((await send(url)).headers['www-authenticate']).toBe(
    `Bearer realm="mcp", resource_metadata="https://api.example${path}", scope="read write"`,
  );
  expect((await send(new URL(path, url), { method: 'GET' })).json).toEqual({
    resource: 'https://api.example/mcp',
    authorization_servers: ['https://login.example'],
    scopes_supported: ['read', 'write'],
    bearer_methods_supported: ['header'],
  });
});
