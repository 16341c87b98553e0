import { generateKeyPairSync } from 'node:crypto';
import { JWTAuthenticator } from '@x/server';
import { call } from '../cli/testing/sdk-clients';
import { bearer, clientOf, listen, quietLogger, send, start, WAYS } from './testing/servers';
import { SECRET, token } from './testing/tokens';

const guarded = (jwt = {}, options = {}) =>
  start({ authenticator: new JWTAuthenticator({ secret: SECRET, audience: 'shop', ...jwt }), ...options });
const show = (url, shown) => send(url, { headers: bearer(shown) });

const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const PEM = publicKey.export({ type: 'spki', format: 'pem' });
const ES256 = { alg: 'ES256', key: privateKey, kid: 'one' };

test.each(WAYS)('the identity reaches a call of the %s client', async (way) => {
  const client = await clientOf(way, await guarded(), bearer(token({ roles: ['admin'] })));
  const { identity } = await call(client, 'whoami');
  expect(identity).toEqual({ id: 'ada', type: 'user', roles: ['admin'], attrs: {} });
});

test.each(
  [
    ['an expired token', token({ exp: 1 }), /expired/],
    ['a token that is not valid yet', token({ nbf: 2 ** 33 }), /nbf/],
    ['a wrongly signed token', token({}, { key: 'another' }), /not signed/],
    ['alg: none', token({}, { alg: 'none' }), /algorithm/],
    ['an algorithm that was not asked for', token({}, { alg: 'HS512' }), /algorithm/],
    ['a token for another audience', token({ aud: 'bank' }), /aud claim is not accepted/],
    ['a token for no audience', token({ aud: undefined }), /no aud claim/],
    ['a token without a subject', token({ sub: '' }), /no sub claim/],
    ['what is no token', 'abc', /malformed/],
    ['another issuer', token({ iss: 'them' }), /iss/, { issuer: 'us' }],
    ['a token without a required claim', token(), /no exp claim/, { requireClaims: ['exp'] }],
  ].map(([what, shown, reason, options = {}]) => [what, shown, reason, options]),
)('%s is refused', async (_, shown, reason, options) => {
  const { status, headers, json } = await show(await guarded(options), shown);
  expect(status).toBe(401);
  expect(headers['www-authenticate']).toMatch(/^Bearer .*error="invalid_token"/);
  expect(json.error.message).toMatch(reason);
});

test('without a token, only the exempt paths answer', async () => {
  const statuses = (url) =>
    Promise.all(
      ['/mcp', '/sse', '/messages', '/health'].map(async (path) => (await fetch(new URL(path, url))).status),
    );
  const url = await guarded();
  expect(await statuses(url)).toEqual([401, 401, 401, 200]);
  expect(await statuses(await guarded({}, { exemptPaths: [] }))).toEqual([401, 401, 401, 401]);
  const { headers } = await send(url, { headers: { 'x-user-id': 'ada' } });
  expect(headers['www-authenticate']).toBe('Bearer realm="mcp"');
});

test.each([['/health,/mcp'], [['health']]])('the exempt paths %j stop the start', (exemptPaths) => {
  return expect(guarded({}, { exemptPaths })).rejects.toThrow(/list of paths/);
});

test('permissive mode lets in a caller with no token, but not one with a bad token', async () => {
  const url = await guarded({ requireAuth: false });
  expect((await send(url)).result.identity).toBeNull();
  expect((await show(url, token())).result.identity.id).toBe('ada');
  expect((await show(url, token({ exp: 1 }))).status).toBe(401);
});

test.each([
  ['realm.roles', { realm: { roles: ['a', 'b'] } }],
  ['https://example.com/roles', { 'https://example.com/roles': ['a', 'b'] }],
  ['scope', { scope: 'a b' }],
])('claims are mapped, with roles from %s', async (roles, claims) => {
  const url = await guarded({ claimMapping: { id: 'uid', type: 'kind', roles, attrs: ['org', 'absent'] } });
  const { result } = await show(url, token({ uid: 7, kind: 'bot', org: 'x', ...claims }));
  expect(result.identity).toEqual({ id: '7', type: 'bot', roles: ['a', 'b'], attrs: { org: 'x' } });
});

test('the token is passed on, unless forwardToken is off', async () => {
  expect((await show(await guarded(), token())).result.headers).toMatchObject(bearer(token()));
  const { result } = await show(await guarded({ forwardToken: false }), token());
  expect(result.headers).not.toHaveProperty('authorization');
});

test.each(['publicKey', 'secret'])('a public key given as %s is never used as a secret', async (option) => {
  const url = await guarded({ secret: undefined, [option]: PEM });
  expect((await show(url, token({}, ES256))).status).toBe(200);
  expect((await show(url, token({}, { key: PEM }))).status).toBe(401);
  expect(() => new JWTAuthenticator({ [option]: PEM, algorithms: ['HS256'] })).toThrow(/for a public key/);
});

test('published keys are fetched once, and their absence is not blamed on the token', async () => {
  const keys = [{ ...publicKey.export({ format: 'jwk' }), kid: 'one' }];
  const issuer = jest.fn((_req, res) => res.end(JSON.stringify({ keys })));
  issuer.mockImplementationOnce((_req, res) => res.writeHead(500).end());
  const logger = quietLogger();
  const url = await guarded({ secret: undefined, jwksUrl: await listen(issuer) }, { logger });
  const statuses = [];
  for (const signing of [ES256, ES256, ES256, { ...ES256, kid: 'two' }, { key: PEM, kid: 'one' }]) {
    statuses.push((await show(url, token({}, signing))).status);
  }
  expect(statuses).toEqual([503, 200, 200, 401, 401]);
  expect(issuer).toHaveBeenCalledTimes(2);
  expect(logger.error).toHaveBeenCalledTimes(1);
});

test.each([
  [{ secret: '' }, /exactly one/],
  [{ secret: SECRET, publicKey: 'x' }, /exactly one/],
  [{ secret: SECRET, algorithms: ['none'] }, /for a secret are HS256/],
  [{ secret: SECRET, audience: '' }, /must not be empty/],
  [{ publicKey: 'x' }, /PEM/],
  [{ jwksUrl: 'http://issuer.invalid/keys' }, /https/],
])('the options %j are refused', (options, reason) => {
  expect(() => new JWTAuthenticator(options)).toThrow(reason);
});
