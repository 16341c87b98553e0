import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

export const ROOT = join(__dirname, '../../../../..');
export const BIN = join(ROOT, 'packages/cli/bin/x-scan.js');
export const FIXTURES = join(__dirname, '../fixtures');
export const NOISES = ['console', 'stream', 'pino', 'descriptor', 'child', 'worker'].map(
  (way) => `noise: ${way}`,
);

const running = new Set();
afterAll(() => running.forEach((child) => child.kill('SIGKILL')));

/** Starts the built command. `ended` settles only when no process holds its stdout or stderr any more. */
export function startCommand(args, { cwd = FIXTURES, env = {}, node = process.execPath } = {}) {
  const child = spawn(node, [BIN, ...args], { cwd, env: { ...process.env, ...env } });
  running.add(child);
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => (printed[name] += text));
  }
  const ended = once(child, 'close').then(([code]) => {
    running.delete(child);
    return { code, ...printed };
  });

  async function logged(pattern) {
    while (!pattern.test(printed.stderr)) {
      const hasEnded = await Promise.race([once(child.stderr, 'data').then(() => false), ended]);
      if (hasEnded) throw new Error(`It ended without logging ${pattern}:\n${printed.stderr}`);
    }
    return pattern.exec(printed.stderr);
  }
  return { child, ended, logged };
}

export const runCommand = (args, options) => startCommand(args, options).ended;

export async function startServer(args, options) {
  const command = startCommand(['serve', 'noisy-app.js', '--port', '0', ...args], options);
  const [url] = await command.logged(/http:\/\/127\.0\.0\.1:\d+\/\w+(?=\n)/);
  return { ...command, url: new URL(url) };
}
