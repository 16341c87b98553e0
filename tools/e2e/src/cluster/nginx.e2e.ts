import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../cli/testing/start-command';
import { ledger } from '../jobs/testing/ledger';
import { freePort, startDaemon, tempFolder } from '../jobs/testing/start-daemon';
import { until } from '../jobs/testing/until';

const [CALLS, AT_ONCE, STOP_AT] = [400, 8, 150];

/** Runs the manual's own config, with only its addresses changed. */
async function startNginx(servers) {
  const [port, folder] = [await freePort(), tempFolder()];
  const [, documented] = /```nginx\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/deployment.md'), 'utf8'));
  const site = documented
    .replace('listen 8080;', `listen 127.0.0.1:${port};`)
    .replace(/127\.0\.0\.1:800([12]);/g, (_address, number) => `${servers[number - 1].url.host};`);
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${kind};`,
  );
  const config = `daemon off; master_process off; pid nginx.pid; events {} http { access_log off; ${paths.join(' ')}\n${site} }`;
  writeFileSync(join(folder, 'nginx.conf'), config);
  await startDaemon('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], port);
  return async (tool, name) => {
    const response = await fetch(`http://127.0.0.1:${port}/mcp`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', accept: 'application/json, text/event-stream' },
      body: JSON.stringify({
        jsonrpc: '2.0',
        id: 1,
        method: 'tools/call',
        params: { name: tool, arguments: { name } },
      }),
      signal: AbortSignal.timeout(60_000),
    });
    const body = await response.text();
    return {
      name,
      status: response.status,
      echo: response.ok && JSON.parse(body).result?.structuredContent?.name,
    };
  };
}

test('one of two servers is stopped under load, and no accepted call is lost or run twice', async () => {
  const { serve, entries, release } = ledger();
  const servers = await Promise.all([serve(), serve()]);
  const call = await startNginx(servers);

  // Round robin gives each server one of these, and they last until the stop is under way.
  const held = ['held-1', 'held-2'].map((name) => call('slow-payments-create', name));
  await until('both are held', () => entries().length === 2);
  expect(new Set(entries().map(({ pid }) => pid)).size).toBe(2);

  const answers = [];
  let sent = 0;
  const sendCalls = async () => {
    while (sent < CALLS) {
      if (++sent === STOP_AT) servers[0].child.kill('SIGTERM');
      answers.push(await call('entries-create', `call-${sent}`));
    }
  };
  const load = Promise.all(Array.from({ length: AT_ONCE }, sendCalls));
  await servers[0].logged(/Stopping/);
  release('held-1');
  release('held-2');
  expect(await Promise.all(held)).toMatchObject([{ echo: 'held-1' }, { echo: 'held-2' }]);
  expect((await servers[0].ended).code).toBe(0);
  await load;
  for (const name of ['after-1', 'after-2'])
    expect(await call('entries-create', name)).toMatchObject({ echo: name });

  const served = answers.filter(({ name, echo }) => echo === name).map(({ name }) => name);
  const ran = entries()
    .map(({ name }) => name)
    .filter((name) => name.startsWith('call-'));
  expect(ran.sort()).toEqual(served.sort());
  // Only a connection that arrives in the instant when the port closes can be reset, unread.
  const unserved = answers.filter(({ name, echo }) => echo !== name);
  expect(unserved.filter(({ status }) => status !== 502)).toEqual([]);
  expect(unserved.length).toBeLessThanOrEqual(AT_ONCE);
  servers[1].child.kill('SIGTERM');
  await servers[1].ended;
});
