import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ApiKeyAuthenticator, JWTAuthenticator } from '@x/server';
import { afterTest, bearer, quietLogger, send, start } from './testing/servers';
import { SECRET, token } from './testing/tokens';

const keys = [{ id: 'bot', key: 'k-bot', roles: ['reader'] }];

function fileWith(text) {
  const folder = mkdtempSync(join(tmpdir(), 'keys-'));
  afterTest(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'keys.yaml'), text);
  return join(folder, 'keys.yaml');
}

test.each([
  [{ 'x-api-key': 'k-bot' }, bearer('for-the-app')],
  [bearer('k-bot'), { 'x-api-key': 'for-the-app' }],
])("the key in %j names the caller, and only the app's own credential goes on", async (ours, theirs) => {
  const url = await start({ authenticator: new ApiKeyAuthenticator({ keys }) });
  const { result } = await send(url, { headers: { ...ours, ...theirs } });
  expect(result.identity).toEqual({ id: 'bot', type: 'service', roles: ['reader'], attrs: {} });
  expect(result.headers).toMatchObject(theirs);
  expect(JSON.stringify(result)).not.toContain('k-bot');
});

test('forwardKey lets the app see the key', async () => {
  const url = await start({ authenticator: new ApiKeyAuthenticator({ keys, forwardKey: true }) });
  expect((await send(url, { headers: bearer('k-bot') })).result.headers).toMatchObject(bearer('k-bot'));
});

test('tokens, keys and hashed keys from a file work side by side', async () => {
  const sha256 = createHash('sha256').update('k-ci').digest('hex');
  const file = fileWith(`keys:\n  - { id: ci, sha256: ${sha256} }\n`);
  const url = await start({
    authenticator: [new JWTAuthenticator({ secret: SECRET }), new ApiKeyAuthenticator({ keys, file })],
  });
  const outcomes = [token(), 'k-bot', 'k-ci', sha256, 'k-bo'].map(async (shown) => {
    const { result, status } = await send(url, { headers: bearer(shown) });
    return result?.identity.id ?? status;
  });
  expect(await Promise.all(outcomes)).toEqual(['ada', 'bot', 'ci', 401, 401]);
});

test.each([
  ['keys:\n  - { id: a, key: k1 }\n  - { id: b }', /keys\.yaml:3: Give either key or sha256/],
  ['keys:\n  - { id: a, key: k1, role: admin }', /keys\.yaml:2: An entry takes only/],
  ['keys:\n  - { id: a, key: k1, roles: admin }', /roles must be a list/],
  ['keys:\n  - { id: a, key: "" }', /key must be/],
  ['keys:\n  - { id: a, key: k1 }\n  - { id: b, key: k1 }', /listed twice/],
  ['', /at least one/],
])('the file %j stops the start', (text, reason) => {
  expect(() => new ApiKeyAuthenticator({ file: fileWith(text) })).toThrow(reason);
});

test('a custom authenticator decides, and a fault in it lets nobody in', async () => {
  const sessions = { good: { id: 5 }, nameless: {} };
  const authenticate = ({ cookie }) =>
    cookie === 'broken' ? Promise.reject(new Error('db password')) : Promise.resolve(sessions[cookie]);
  const logger = quietLogger();
  const url = await start({ authenticator: { authenticate }, logger });
  const replies = await Promise.all(
    ['good', 'unknown', 'nameless', 'broken'].map((cookie) => send(url, { headers: { cookie } })),
  );
  expect(replies.map(({ status }) => status)).toEqual([200, 401, 500, 500]);
  expect(replies[0].result.identity.id).toBe('5');
  expect(JSON.stringify(replies)).not.toContain('password');
  expect(logger.error).toHaveBeenCalledWith({ err: new Error('db password') }, expect.any(String));
});

test('the first authenticator that knows the caller decides, and each is told of the connection', async () => {
  const authenticator = [undefined, { id: 'second' }, { id: 'third' }].map((identity) => ({
    authenticate: jest.fn(() => identity),
  }));
  const resourceUrl = 'https://api.example/mcp';
  const url = await start({ authenticator, resourceUrl, authorizationServers: ['https://login.example'] });
  expect((await send(url, { headers: { 'X-Badge': '7' } })).result.identity.id).toBe('second');
  expect(authenticator[0].authenticate).toHaveBeenCalledWith(expect.objectContaining({ 'x-badge': '7' }), {
    address: '127.0.0.1',
    secure: false,
    resources: expect.arrayContaining([resourceUrl]),
  });
});
