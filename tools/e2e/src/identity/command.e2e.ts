import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCommand, startCommand } from '../cli/testing/start-command';
import { certificate } from './testing/certificates';
import { afterTest, bearer, send, toolCall } from './testing/servers';
import { SECRET, token } from './testing/tokens';

const SERVE = ['serve', 'noisy-app.js', '--transport', 'streamable-http', '--port', '0'];

test('the command serves HTTPS to tokens and keys, and prints no secret', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'tls-'));
  afterTest(() => rmSync(folder, { recursive: true }));
  const pems = certificate({ CN: 'server' });
  const tls = Object.entries(pems).flatMap(([name, pem]) => {
    writeFileSync(join(folder, name), pem);
    return [`--tls-${name}`, join(folder, name)];
  });
  const flags = ['--jwt-audience', 'shop', '--api-key', 'bot:k-bot:reader', '--log-level', 'DEBUG'];
  const { child, logged, ended } = startCommand([...SERVE, ...tls, ...flags], {
    env: { XSCAN_JWT_SECRET: SECRET },
  });
  const [url] = await logged(/https:\/\/127\.0\.0\.1:\d+\/mcp/);
  const post = (headers) => send(url, { ca: pems.cert, body: toolCall('headers-list'), headers });

  expect((await post(bearer(token()))).result).toMatchObject(bearer(token()));
  expect((await post({ 'x-api-key': 'k-bot' })).result).not.toHaveProperty('x-api-key');
  expect([(await post({})).status, (await post(bearer(token({ aud: 'bank' })))).status]).toEqual([401, 401]);

  child.kill();
  const { stdout, stderr } = await ended;
  for (const secret of [SECRET, 'k-bot', token()]) expect(stdout + stderr).not.toContain(secret);
});

test.each([
  [['--jwt-audience', 'shop'], {}, /--jwt-audience needs one of --jwt-secret/],
  [[], { XSCAN_JWT_SECRET: '' }, /XSCAN_JWT_SECRET had no value/],
])('half of a setup is wrong usage, not an open server: %j %j', async (flags, env, reason) => {
  const { code, stderr } = await runCommand([...SERVE, ...flags], { env });
  expect([code, stderr]).toEqual([2, expect.stringMatching(reason)]);
});
