import { createPrivateKey } from 'node:crypto';
import { once } from 'node:events';
import { Agent, createServer } from 'node:https';
import { JWTAuthenticator } from '@x/server';
import { certificate } from './testing/certificates';
import { LISTENERS } from './testing/mounts';
import { afterTest, bearer, send, start } from './testing/servers';
import { SECRET, token } from './testing/tokens';

const authority = certificate({ CN: 'authority' });
const server = certificate({ CN: 'server' }, authority);
const ca = authority.cert;
const member = { ...certificate({ CN: 'billing', OU: 'writer' }, authority), ca };
const stranger = { ...certificate({ CN: 'billing' }), ca };
const mutual = { ...server, clientCa: ca };

test('HTTPS is served', async () => {
  const url = await start({ tls: server });
  expect(url).toMatch(/^https:/);
  expect((await send(url, { ca })).result.identity).toBeNull();
});

test('an encrypted key is read with its passphrase', async () => {
  const passphrase = 'open sesame';
  const key = createPrivateKey(server.key).export({
    type: 'pkcs8',
    format: 'pem',
    cipher: 'aes-256-cbc',
    passphrase,
  });
  expect((await send(await start({ tls: { ...server, key, passphrase } }), { ca })).status).toBe(200);
  await expect(start({ tls: { ...server, key, passphrase: 'wrong' } })).rejects.toThrow(/cannot be used/);
});

test('under mutual TLS the certificate names the caller, and nobody else connects', async () => {
  const url = await start({ tls: mutual });
  expect((await send(url, member)).result.identity).toMatchObject({
    id: 'billing',
    type: 'service',
    roles: ['writer'],
  });
  await expect(send(url, { ca })).rejects.toThrow();
  await expect(send(url, stranger)).rejects.toThrow();
});

test('where anonymous callers are let in, an unverified certificate names nobody', async () => {
  const url = await start({ tls: mutual, requireAuth: false });
  const idOf = async (options) => (await send(url, options)).result.identity?.id;
  // With an agent, the second connection resumes the first one's TLS session.
  const resuming = { ca, agent: new Agent() };
  const ids = [await idOf(member), await idOf(stranger), await idOf(resuming), await idOf(resuming)];
  expect(ids).toEqual(['billing', undefined, undefined, undefined]);
});

test('with an authenticator too, a caller needs both', async () => {
  const url = await start({ tls: mutual, authenticator: new JWTAuthenticator({ secret: SECRET }) });
  const headers = bearer(token());
  expect((await send(url, { ...member, headers })).result.identity.id).toBe('ada');
  expect((await send(url, member)).status).toBe(401);
  await expect(send(url, { ca, headers })).rejects.toThrow();
});

test.each(LISTENERS)(
  "an authenticator gets the certificate that %s's server verified",
  async (_, listener) => {
    const authenticate = (_headers, connection) =>
      connection.certificate && { id: connection.certificate.subject.CN };
    const tls = { ...server, ca, requestCert: true, rejectUnauthorized: false };
    const host = createServer(tls, await listener({ authenticator: { authenticate } }));
    await once(host.listen(0, '127.0.0.1'), 'listening');
    afterTest(() => host.close());
    const url = `https://127.0.0.1:${host.address().port}/mcp`;
    expect((await send(url, member)).result.identity.id).toBe('billing');
    expect((await send(url, stranger)).status).toBe(401);
  },
);

test.each([
  ["another's key", { ...server, key: member.key }, /certificate and key cannot be used/],
  ['no key', { cert: server.cert }, /both/],
  ['an empty authority', { ...server, clientCa: '' }, /authority cannot be used/],
])('%s stops the start', (_, tls, reason) => expect(start({ tls })).rejects.toThrow(reason));
