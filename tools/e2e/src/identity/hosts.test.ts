import { ClientCredentialsProvider } from '@modelcontextprotocol/sdk/client/auth-extensions.js';
import { ApiKeyAuthenticator, JWTAuthenticator } from '@x/server';
import express from 'express';
import { call, connect, OLD_SDK } from '../cli/testing/sdk-clients';
import { contextFactory, MOUNTS } from './testing/mounts';
import { afterTest, bearer, listen, send, start } from './testing/servers';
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
