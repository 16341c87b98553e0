import { once } from 'node:events';
import { createServer } from 'node:net';
import { writeProject } from '../loading/testing/write-project';
import { serveExtensions } from './testing/serve-extensions';

const INPUT = `JSON.parse(require('node:fs').readFileSync(0, 'utf8'))`;
/** Its child holds a connection to the test, which closes when that child ends. */
const PARENT = `
  const hold = 'require("node:net").connect(' + ${INPUT}.port + ', "127.0.0.1")';
  require('node:child_process').spawn(process.execPath, ['--eval', hold], { stdio: 'inherit' });`;

const PROGRAMS = {
  env: [`console.log(JSON.stringify({ ...process.env, cwd: process.cwd() }))`, { env: ['WANTED'] }],
  words: [`console.log(JSON.stringify(process.argv.slice(2)))`, { executable: ['run.js', '$HOME', 'a b;c'] }],
  silent: [''],
  prose: [`console.log('private words')`],
  refuses: [`console.error('private stack'); console.log('{"error":"No such order"}'); process.exitCode = 3`],
  flood: [`setInterval(() => console.log('x'.repeat(999)))`, { max_output_bytes: 5000 }],
  unknown: ['', { executable: ['no-such-program-anywhere'] }],
  slow: [`setInterval(() => {}, 1000)`, { timeout: 0.2 }],
  parent: [PARENT],
};

let server;
const listener = createServer();
beforeAll(async () => {
  const files = Object.entries(PROGRAMS).flatMap(([name, [code, keys]]) => [
    [`extensions/${name}/run.js`, code],
    [`extensions/${name}/module.json`, { description: name, executable: 'run.js', ...keys }],
  ]);
  const env = { WANTED: 'yes', DATABASE_URL: 'secret', XSCAN_HEADER: 'X-Key: secret' };
  server = await serveExtensions(writeProject(Object.fromEntries(files)), { env });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
});
afterAll(() => listener.close());

async function startParent(options) {
  const call = server.call('parent', { port: listener.address().port }, options).catch(() => 'stopped');
  const [socket] = await once(listener, 'connection');
  return {
    call,
    childEnded: new Promise((resolve) => socket.on('error', resolve).on('close', resolve).resume()),
  };
}

test('runs in its folder, with no shell and no secret', async () => {
  const env = await server.call('env');
  expect(env).toMatchObject({ WANTED: 'yes', cwd: expect.stringMatching(/extensions.env$/) });
  expect(JSON.stringify(env)).not.toMatch(/secret|XSCAN/);
  expect(await server.call('words')).toEqual({ result: ['$HOME', 'a b;c'] });
  expect(await server.call('silent', { unread: 'x'.repeat(500_000) })).toEqual({});
});

test('a failure says what happened, and leaves the rest to the log', async () => {
  const texts = await Promise.all(
    ['prose', 'refuses', 'flood', 'unknown', 'slow'].map((name) => server.call(name)),
  );
  expect(texts).toEqual(
    [
      'did not write JSON',
      'exit code 3: No such order',
      'limit of 5000 bytes',
      'could not be started',
      'MODULE_TIMEOUT',
    ].map((part) => expect.stringContaining(part)),
  );
  expect(texts.join()).not.toContain('private');
  for (const cause of [/private words/, /private stack/, /no-such-program-anywhere was not found/]) {
    await server.logged(cause);
  }
});

test('a stopped call ends what the program started', async () => {
  const cancel = new AbortController();
  const { call, childEnded } = await startParent({ signal: cancel.signal });
  cancel.abort();
  await childEnded;
  expect(await call).toBe('stopped');
});

test('so does a server that is killed', async () => {
  const { call, childEnded } = await startParent();
  server.child.kill('SIGKILL');
  await childEnded;
  await server.client.close();
  expect(await call).toBe('stopped');
});
