import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import * as v2 from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';

/** A user's script on the built library. `last` finishes only once a signal has begun the shutdown. */
const script = (options, rest = '') => `
  const { defineModule, Registry } = require('@x/core');
  const tool = (id, execute) => defineModule({ id, description: id, execute });
  const registry = new Registry([
    tool('pid', () => (console.log('noise'), { pid: process.pid })),
    tool('last', () => new Promise((finish) => {
      process.once('SIGTERM', () => setTimeout(finish, 50, 'finished'));
      console.log('running');
    })),
  ]);
  require('@x/server').serve(registry, ${JSON.stringify(options)}).then(({ url }) => url && console.log(url));
  ${rest}
`;

const info = { name: 'test', version: '1' };
const cleanups = [];
afterEach(() => Promise.all(cleanups.splice(0).map((cleanup) => cleanup())));

async function startProcess(options = {}, rest = '') {
  const source = script({ transport: 'streamable-http', port: 0, ...options }, rest);
  const child = spawn(process.execPath, ['-e', source], {
    cwd: __dirname,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  cleanups.push(() => child.kill('SIGKILL'));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return { child, lines, url: new URL((await lines.next()).value) };
}

async function connect(client, transport) {
  cleanups.push(() => client.close());
  await client.connect(transport);
  return client;
}

it('initializes on one process and calls on another', async () => {
  const [first, second] = await Promise.all([
    startProcess({ dynamic: true }),
    startProcess({ dynamic: true }),
  ]);
  let target = first;
  const balancer = (_url, init) => fetch(target.url, init);
  const client = await connect(
    new Client(info),
    new StreamableHTTPClientTransport(first.url, { fetch: balancer }),
  );
  target = second;
  expect((await client.callTool({ name: 'pid' })).structuredContent).toEqual({ pid: second.child.pid });
});

it.each([
  ['exits by itself', '', [0, null]],
  ['ends although the app holds a timer', 'setInterval(() => {}, 1000)', [null, 'SIGTERM']],
])('on SIGTERM finishes the running call, and %s', async (_case, rest, ending) => {
  const { child, lines, url } = await startProcess({}, rest);
  const exited = once(child, 'exit');
  const client = await connect(new Client(info), new StreamableHTTPClientTransport(url));
  const result = client.callTool({ name: 'last' });
  await lines.next();
  child.kill('SIGTERM');
  expect((await result).content).toEqual([{ type: 'text', text: 'finished' }]);
  expect(await exited).toEqual(ending);
});

it('keeps what a module prints off the protocol, and exits when stdin ends', async () => {
  const child = spawn(process.execPath, ['-e', script({})], { cwd: __dirname });
  cleanups.push(() => child.kill('SIGKILL'));
  child.stdin.end(
    `${JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name: 'pid' } })}\n`,
  );
  const [stdout, stderr, [code]] = await Promise.all([
    child.stdout.toArray(),
    child.stderr.toArray(),
    once(child, 'exit'),
  ]);
  expect(JSON.parse(stdout.join('')).result.structuredContent).toEqual({ pid: child.pid });
  expect(stderr.join('')).toBe('noise\n');
  expect(code).toBe(0);
});

it('serves a spawning client that negotiates its revision', async () => {
  const client = await connect(
    new v2.Client(info, { versionNegotiation: { mode: 'auto' } }),
    new StdioClientTransport({ command: process.execPath, args: ['-e', script({})], cwd: __dirname }),
  );
  expect(client.getNegotiatedProtocolVersion()).toBe('2026-07-28');
  expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(['last', 'pid']);
});
