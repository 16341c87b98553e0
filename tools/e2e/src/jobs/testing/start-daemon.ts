import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { until } from './until';

const running = new Set();
const folders = [];
afterAll(async () => {
  await Promise.all([...running].map((stop) => stop()));
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A folder that is removed when the test file ends. */
export function tempFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'x-scan-')));
  return folders.at(-1);
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a program of the system, waits until it listens on the loopback port, and gives what stops it. */
export async function startDaemon(program, args, port, options = {}) {
  const env = { ...process.env, PATH: [process.env.PATH, '/usr/sbin'].join(delimiter) };
  const child = spawn(program, args, { env, ...options });
  await once(child, 'spawn').catch(() => {
    throw new Error(`This test needs ${program}. See .ci/run for how to install it.`);
  });
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed += text));
  const ended = once(child, 'exit');
  const stop = async () => {
    running.delete(stop);
    child.kill('SIGTERM');
    await ended;
  };
  running.add(stop);
  await until(`${program} listens`, () => {
    if (child.exitCode !== null) throw new Error(`${program} did not start:\n${printed}`);
    const socket = connect(port, '127.0.0.1');
    return once(socket, 'connect').then(
      () => socket.destroy(),
      () => false,
    );
  });
  return stop;
}
