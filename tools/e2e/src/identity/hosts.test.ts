import { ClientCredentialsProvider } from '@modelcontextprotocol/sdk/client/auth-extensions.js';
import { mountMcp } from '@x/express-adapter';
import { ApiKeyAuthenticator, JWTAuthenticator } from '@x/server';
import express from 'express';
import { call, connect, OLD_SDK } from '../cli/testing/sdk-clients';
import { contextFactory, FRAMEWORKS, MOUNTS } from './testing/mounts';
import { afterTest, bearer, listen, quietLogger, send, start } from './testing/servers';
import { SECRET, token } from './testing/tokens';

test.each(MOUNTS)('only a good credential from a known site gets in on %s', async (_, mount) => {
  const url = await mount({
    authenticator: [
      new JWTAuthenticator({ secret: SECRET, audience: 'shop' }),
      new ApiKeyAuthenticator({ keys: [{ id: 'bot', key: 'k-bot' }] }),
      { authenticate: ({ cookie }) => (cookie === 'badge=7' ? { id: 'guest' } : undefined) },
    ],
  });
  const good = bearer(token());
  const cases = [
    [good, 'ada'],
    [{ 'x-api-key': 'k-bot' }, 'bot'],
    [{ cookie: 'badge=7' }, 'guest'],
    [{}, 401],
    [{ 'x-api-key': 'k-other' }, 401],
    [bearer(token({ exp: 1 })), 401],
    [bearer(token({}, { key: 'another' })), 401],
    [bearer(token({}, { alg: 'none' })), 401],
    [bearer(token({ aud: 'bank' })), 401],
    [{ ...good, origin: 'https://other.example' }, 403],
    [{ ...good, host: 'other.example' }, 403],
  ];
  const replies = await Promise.all(cases.map(([headers]) => send(url, { headers })));
  const outcomes = replies.map(({ result, status }) => result?.identity.id ?? status);
  expect(outcomes).toEqual(cases.map(([, outcome]) => outcome));
  expect((await send(new URL('visits', url), { method: 'GET' })).status).toBe(200);
});

test.each(MOUNTS)("a context factory maps the app's user on %s", async (_, mount) => {
  const url = await mount({ contextFactory, requireAuth: true });
  const headers = { cookie: 'session=1' };
  const identity = { id: '1', type: 'user', roles: ['staff'], attrs: {} };
  expect((await send(url, { headers })).result.identity).toEqual(identity);
  expect((await send(new URL('visits', url), { method: 'GET', headers })).json).toEqual({ identity });
  expect((await send(url)).status).toBe(401);
});

test('an async context factory lets nobody in', async () => {
  const logger = quietLogger();
  const url = await start({ logger, contextFactory: async () => ({ identity: { id: 'ada' } }) });
  expect((await send(url)).status).toBe(500);
  expect(logger.error.mock.calls[0][0].err.message).toMatch(/cannot be async/);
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
  const withoutScopes = token({ aud: 'https://api.example/mcp' });
  expect((await send(url, { headers: bearer(withoutScopes) })).status).toBe(200);
});

const OAUTH = { authorizationServers: ['https://login.example'], resourceUrl: 'https://api.example/mcp' };
const warningsIn = (logger) => logger.warn.mock.calls.map(([, message]) => message);
const statusesFor = (url, audiences) =>
  Promise.all(audiences.map(async (aud) => (await send(url, { headers: bearer(token({ aud })) })).status));

test.each([['serve', start], ...FRAMEWORKS])(
  'on %s, an OAuth token must be made for resourceUrl',
  async (_, mount) => {
    const logger = quietLogger();
    const url = await mount({ ...OAUTH, logger, authenticator: new JWTAuthenticator({ secret: SECRET }) });
    const ours = [OAUTH.resourceUrl, `${OAUTH.resourceUrl}/`, ['bank', OAUTH.resourceUrl]];
    expect(await statusesFor(url, ours)).toEqual([200, 200, 200]);
    expect(warningsIn(logger)).toEqual([]);
    expect(await statusesFor(url, ['bank', 'https://api.example', undefined])).toEqual([401, 401, 401]);
    expect(warningsIn(logger)).toEqual([expect.stringContaining('name it as audience')]);
  },
);

test('the SSE resource is an audience too, a named audience replaces both, and without OAuth none is needed', async () => {
  const audiences = [OAUTH.resourceUrl, 'https://api.example/sse', 'shop'];
  const under = async (options, audience?) =>
    statusesFor(
      await start({ ...options, authenticator: new JWTAuthenticator({ secret: SECRET, audience }) }),
      audiences,
    );
  expect(await under(OAUTH)).toEqual([200, 200, 401]);
  expect(await under(OAUTH, 'shop')).toEqual([401, 401, 200]);
  expect(await under({ resourceUrl: OAUTH.resourceUrl })).toEqual([200, 200, 200]);
});

test.each([['serve', start], ...FRAMEWORKS])(
  '%s warns of a short secret, and of any audience',
  async (_, mount) => {
    const warningsFor = async (jwt, options = {}) => {
      const logger = quietLogger();
      await mount({ ...options, logger, authenticator: new JWTAuthenticator(jwt) });
      return warningsIn(logger).join('\n');
    };
    expect(await warningsFor({ secret: 'x'.repeat(31) })).toMatch(/shorter than the 256 bits/);
    expect(await warningsFor({ secret: 'x'.repeat(32) })).toBe('');
    expect(await warningsFor({ secret: SECRET, algorithms: ['HS256', 'HS512'] })).toMatch(/512 bits/);
    const jwksUrl = 'http://127.0.0.1/never-fetched';
    expect(await warningsFor({ jwksUrl })).toMatch(/Without audience/);
    expect(await warningsFor({ jwksUrl }, OAUTH)).toBe('');
  },
);

const WELL_KNOWN = '/.well-known/oauth-protected-resource';
const ISSUED = { authorizationServers: OAUTH.authorizationServers, logger: quietLogger() };

test.each(MOUNTS)('%s serves the metadata where RFC 9728 puts it', async (_, mount) => {
  const url = new URL(await mount(ISSUED));
  const { json } = await send(new URL(WELL_KNOWN + url.pathname, url), { method: 'GET' });
  expect(json).toMatchObject({ resource: url.href, authorization_servers: OAUTH.authorizationServers });
});

test('so does an Express sub-app at any depth, mounted before or after, and it takes no other path', async () => {
  const [root, middle, inner] = [express(), express(), express()];
  middle.use('/:tenant', inner);
  afterTest(mountMcp(inner, { ...ISSUED, sse: true }).close);
  const origin = await listen(root.use('/api/', middle));
  const resourceAt = async (path) =>
    (await send(origin + WELL_KNOWN + path, { method: 'GET' })).json?.resource;
  expect(await resourceAt('/api/acme/mcp')).toBe(`${origin}/api/acme/mcp`);
  expect(await resourceAt('/api/acme/mcp/sse')).toBe(`${origin}/api/acme/mcp/sse`);
  expect(await resourceAt('/api/acme/mcp/other')).toBeUndefined();
});

test('a sub-app on a router serves the metadata that its challenge points to', async () => {
  const app = express();
  afterTest(mountMcp(app, { ...ISSUED, authenticator: new JWTAuthenticator({ secret: SECRET }) }).close);
  const origin = await listen(express().use(express.Router().use('/api', app)));
  const copy = `${origin}/api${WELL_KNOWN}/mcp`;
  expect((await send(`${origin}/api/mcp`)).headers['www-authenticate']).toContain(`"${copy}"`);
  expect((await send(copy, { method: 'GET' })).json.resource).toBe(`${origin}/api/mcp`);
});
