import { generateKeyPairSync } from 'node:crypto';
import { JWTAuthenticator } from '@x/server';
import { call } from '../cli/testing/sdk-clients';
import { certificate } from './testing/certificates';
import { afterTest, bearer, clientOf, listen, quietLogger, send, start, WAYS } from './testing/servers';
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

test('the metrics and a fallback need no token, and there is no metadata without an issuer', async () => {
  const fallback = (_req, res) => res.writeHead(418).end();
  const url = await guarded({}, { metricsCollector: true, fallback });
  const paths = ['/metrics', '/page', '/.well-known/oauth-protected-resource/mcp'];
  const replies = await Promise.all(paths.map((path) => send(new URL(path, url), { method: 'GET' })));
  expect(replies.map(({ status }) => status)).toEqual([200, 418, 418]);
});

test('clocks may differ by five seconds', async () => {
  const url = await guarded();
  const now = 1_800_000_000;
  jest.useFakeTimers({
    now: now * 1000,
    doNotFake: ['nextTick', 'queueMicrotask', 'setImmediate', 'setTimeout', 'clearTimeout', 'performance'],
  });
  afterTest(() => jest.useRealTimers());
  const claims = [{ exp: now - 4 }, { exp: now - 6 }, { nbf: now + 4 }, { nbf: now + 6 }];
  const replies = await Promise.all(claims.map((each) => show(url, token(each))));
  expect(replies.map(({ status }) => status)).toEqual([200, 401, 200, 401]);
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

test.each(['RS256', 'PS512'])("a certificate's key verifies %s", async (alg) => {
  const { cert, key } = certificate({ CN: 'issuer' });
  const url = await guarded({ secret: undefined, publicKey: cert });
  expect((await show(url, token({}, { alg, key }))).status).toBe(200);
});

describe('published keys', () => {
  const signer = (kid?) => {
    const pair = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    return {
      alg: 'ES256',
      key: pair.privateKey,
      kid,
      jwk: { ...pair.publicKey.export({ format: 'jwk' }), kid },
    };
  };
  let now;
  beforeEach(() => {
    now = Date.now();
    jest.spyOn(Date, 'now').mockImplementation(() => now);
  });
  afterEach(() => jest.restoreAllMocks());

  async function publish(signers, ...others) {
    const issuer = jest.fn((_req, res) => res.end(JSON.stringify({ keys: signers.map(({ jwk }) => jwk) })));
    const logger = quietLogger();
    const authenticator = [
      new JWTAuthenticator({ jwksUrl: await listen(issuer), audience: 'shop' }),
      ...others,
    ];
    const url = await start({ authenticator, logger });
    const status = async (signing, claims?) => (await show(url, token(claims, signing))).status;
    return { issuer, logger, url, status };
  }

  test('are fetched once, and their absence is not blamed on the token', async () => {
    const one = signer('one');
    const { issuer, logger, status } = await publish([one]);
    issuer.mockImplementationOnce((_req, res) => res.writeHead(500).end());
    const statuses = [];
    for (const signing of [one, one, one, signer('one'), { key: PEM, kid: 'one' }]) {
      statuses.push(await status(signing));
    }
    expect(statuses).toEqual([503, 200, 200, 401, 401]);
    expect(issuer).toHaveBeenCalledTimes(2);
    expect(logger.error).toHaveBeenCalledTimes(1);
  });

  test.each([
    ['one', 'two'],
    [undefined, undefined],
  ])('a key that follows %s costs no token, and no flood of fetches', async (old, kid) => {
    const signers = [signer(old)];
    const { issuer, url, status } = await publish(signers);
    expect(await status(signers[0])).toBe(200);
    signers.push(signer(kid));
    const early = await show(url, token({ iat: Math.floor(now / 1000) }, signers[1]));
    expect(early).toMatchObject({ status: 503, headers: { 'retry-after': '5' } });
    expect(issuer).toHaveBeenCalledTimes(1);
    now += 5001;
    expect([await status(signers[1]), await status(signers[0])]).toEqual([200, 200]);
    expect(issuer).toHaveBeenCalledTimes(2);
  });

  test('a key that the issuer does not have is refused, once that is certain', async () => {
    const { issuer, status } = await publish([signer('one')]);
    const retired = signer('retired');
    expect(await status(retired)).toBe(401);
    expect(await status(retired, { iat: Math.floor(now / 1000) - 3600 })).toBe(401);
    now += 5001;
    expect(await status(retired)).toBe(401);
    expect(issuer).toHaveBeenCalledTimes(2);
  });

  test('a token without a kid is tried with each key that fits, and its claims are still checked', async () => {
    const signers = [signer('one'), signer('two')];
    const { url, status } = await publish(signers);
    expect(await status(signer())).toBe(401);
    const nameless = { ...signers[1], kid: undefined };
    expect(await status(nameless)).toBe(200);
    expect((await show(url, token({ exp: 1 }, nameless))).json.error.message).toMatch(/expired/);
  });

  test('a token that they cannot vouch for now may be known to the next authenticator', async () => {
    const one = signer('one');
    const { status } = await publish([one], new JWTAuthenticator({ publicKey: PEM, audience: 'shop' }));
    expect([await status(one), await status({ ...ES256, kid: 'other' })]).toEqual([200, 200]);
  });

  test.each(['EdDSA', 'Ed25519'])('an Ed25519 key verifies alg: %s, published or not', async (alg) => {
    const pair = generateKeyPairSync('ed25519');
    const signing = { alg, key: pair.privateKey, jwk: pair.publicKey.export({ format: 'jwk' }) };
    expect(await (await publish([signing])).status(signing)).toBe(200);
    const url = await guarded({
      secret: undefined,
      publicKey: pair.publicKey.export({ type: 'spki', format: 'pem' }),
    });
    expect((await show(url, token({}, signing))).status).toBe(200);
  });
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
