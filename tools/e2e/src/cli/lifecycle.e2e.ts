import { call, connect, OLD_SDK } from './testing/sdk-clients';
import { startCommand, startServer } from './testing/start-command';

async function startConnected() {
  const server = await startServer(['-t', 'streamable-http']);
  return { ...server, client: await connect(OLD_SDK, new OLD_SDK.Http(server.url)) };
}

/** Sends one call on stdio, without waiting for its answer. */
function startCalling(name) {
  const command = startCommand(['serve', 'noisy-app.js']);
  const request = { jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name, arguments: {} } };
  command.child.stdin.write(`${JSON.stringify(request)}\n`);
  return command;
}

test("a server outlives a rejection, and on SIGTERM ends its calls before the app's handler runs", async () => {
  const { child, client, ended, logged } = await startConnected();
  expect(await call(client, 'reject')).toEqual({ answered: true });
  await logged(/rejection unhandled[^]*nobody caught this/);
  expect(JSON.stringify(await client.callTool({ name: 'lose-create' }))).toContain('MODULE_EXECUTE_ERROR');

  const slow = call(client, 'slow-create');
  await logged(/slow call began/);
  child.kill('SIGTERM');

  expect(await slow).toEqual({ finished: true });
  expect(await ended).toMatchObject({ code: 0, stderr: expect.stringContaining('the app saved its work') });
  await client.close();
});

test('at the end of stdin, a running call is still answered', async () => {
  const { child, ended } = startCalling('slow-create');
  child.stdin.end();
  const { code, stdout } = await ended;

  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ id: 1, result: { structuredContent: { finished: true } } });
});

test('Ctrl-C waits for a running call and says so, and a second one does not', async () => {
  const { child, ended, logged } = startCalling('endless-create');
  await logged(/endless call began/);
  child.kill('SIGINT');
  await logged(/Ctrl-C stops at once/);

  // One that follows at once is taken for the echo of the first.
  const pressing = setInterval(() => child.kill('SIGINT'), 100);
  const { code } = await ended.finally(() => clearInterval(pressing));
  // The last press may reach it while it exits, which a shell reports as 130 too.
  expect([130, 'SIGINT']).toContain(code ?? child.signalCode);
});

test('a stdio server stops when its client no longer reads', async () => {
  const { child, ended } = startCalling('headers-list');
  child.stdout.destroy();
  expect((await ended).code).toBe(0);
});

test('an app that exits under the server is reported', async () => {
  expect(await startCalling('exit-create').ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('noisy-app.js ended with exit code 0 while serving'),
  });
});

test('killing the command leaves neither a blocked app nor its children', async () => {
  const { child, ended, logged } = startCalling('block');
  await logged(/blocking, with helper/);
  child.kill('SIGKILL');
  // Both hold stderr for longer than this test may take, so it closes only if they were ended.
  expect((await ended).code).toBeNull();
});
