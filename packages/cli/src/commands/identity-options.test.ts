import { generateKeyPairSync } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineModule, Registry } from '@x/core';
import { createEndpoint } from '@x/server';
import { SignJWT } from 'jose';
import { parseArguments } from '../arguments/parse-arguments';
import { identityOptions } from './identity-options';

const folder = mkdtempSync(join(tmpdir(), 'identity-'));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => jest.restoreAllMocks());

function fileWith(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const settingsFrom = (flags) => parseArguments(['serve', '-t', 'streamable-http', ...flags], {}).settings;

const whoami = defineModule({
  id: 'whoami',
  description: 'Says who is calling',
  execute: (_inputs, { identity, request }) => ({
    ...identity,
    authorization: request.headers.authorization,
  }),
});

/** Gives a function that calls `whoami` with a credential, on a server that is set up as the command does. */
function serverWith(flags) {
  const settings = settingsFrom(flags);
  const endpoint = createEndpoint(new Registry([whoami]), {
    ...settings,
    ...identityOptions(settings),
    logLevel: 'ERROR',
  });
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name: 'whoami' } });
  return async (credential?) => {
    const headers = {
      'content-type': 'application/json',
      ...(credential && { authorization: `Bearer ${credential}` }),
    };
    const response = await endpoint.fetch(
      new Request('http://localhost/mcp', { method: 'POST', headers, body }),
    );
    return response.ok
      ? (await response.json()).result.structuredContent
      : response.headers.get('www-authenticate');
  };
}

test('the flags for tokens and OAuth take effect', async () => {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const call = serverWith([
    ...['--jwt-key-file', fileWith('key.pem', publicKey.export({ type: 'spki', format: 'pem' }))],
    ...'--jwt-algorithm PS256 --jwt-issuer us --jwt-id-claim uid --jwt-roles-claim scope --jwt-withhold'.split(
      ' ',
    ),
    ...'--authorization-server https://login.example --resource-url https://api.example/mcp --scopes read'.split(
      ' ',
    ),
  ]);
  const token = (claims = {}, alg = 'PS256') =>
    new SignJWT({ iss: 'us', aud: 'https://api.example/mcp', uid: 'ada', scope: 'a b', ...claims })
      .setProtectedHeader({ alg })
      .sign(privateKey);
  expect(await call(await token())).toEqual({ id: 'ada', type: 'user', roles: ['a', 'b'], attrs: {} });
  expect(await call(await token({ iss: 'them' }))).toMatch(/iss claim/);
  expect(await call(await token({ aud: 'bank' }))).toMatch(/aud claim/);
  expect(await call(await token({}, 'RS256'))).toMatch(/algorithm/);
  expect(await call()).toMatch(/resource_metadata="https:\/\/api\.example\/.*scope="read"/);
});

test('the flags for keys take effect, and a bad key is refused even where none is needed', async () => {
  const file = fileWith('keys.yaml', 'keys: [{ id: ci, key: k-ci }]');
  const call = serverWith([
    '--api-keys',
    file,
    '--api-key',
    'bot:k-bot:a,b',
    '--forward-api-key',
    '--allow-anonymous',
  ]);
  // The file was read at the start.
  rmSync(file);
  expect(await call('k-ci')).toMatchObject({ id: 'ci', authorization: 'Bearer k-ci' });
  expect(await call('k-bot')).toMatchObject({ id: 'bot', roles: ['a', 'b'] });
  expect(await call()).toEqual({});
  expect(await call('k-other')).toMatch(/invalid_token/);
});

test('--exempt-paths names whole paths', async () => {
  const under = (paths) => serverWith(['--api-key', 'bot:k-bot', '--exempt-paths', paths])();
  expect(await under('/mcp')).toEqual({});
  expect(await under('/,/mc,/mcp/x')).toMatch(/^Bearer/);
});

test('--jwks-url is held to HTTPS', () => {
  expect(() => serverWith(['--jwks-url', 'http://issuer.invalid/keys'])).toThrow(/must be an https URL/);
});

test("the flags for TLS give the files' contents", () => {
  const files = ['cert', 'key', 'client-ca'].flatMap((name) => [`--tls-${name}`, fileWith(name, name)]);
  const { cert, key, clientCa, passphrase } = identityOptions(
    settingsFrom([...files, '--tls-passphrase', 'p']),
  ).tls;
  expect([cert, key, clientCa, passphrase].map(String)).toEqual(['cert', 'key', 'client-ca', 'p']);
});

test.each(
  'JWT_SECRET JWT_KEY_FILE JWKS_URL JWT_AUDIENCE JWT_ISSUER API_KEY API_KEYS TLS_CLIENT_CA'.split(' '),
)('an empty XSCAN_%s stops an HTTP server', (name) => {
  jest.replaceProperty(process, 'env', { [`XSCAN_${name}`]: '' });
  expect(() => identityOptions(settingsFrom([]))).toThrow(`XSCAN_${name} had no value`);
});
