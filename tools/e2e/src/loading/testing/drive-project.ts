import { once } from 'node:events';
import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { connect, OLD_SDK } from '../../cli/testing/sdk-clients';
import { BIN, runCommand } from '../../cli/testing/start-command';

/** The report of a scan, which must succeed, with its routes in short and the loader's warnings. */
export async function scanInFull(cwd, { args = [], ...options } = {}) {
  const { code, stdout, stderr } = await runCommand([...args, '--json'], { cwd, ...options });
  if (code !== 0) throw new Error(`The scan ended with ${code}:\n${stderr}`);
  const report = JSON.parse(stdout);
  return {
    ...report,
    stderr,
    routes: report.modules.map(({ method, path }) => `${method} ${path}`).sort(),
    warnings: report.warnings.filter(({ route }) => !route).map(({ message }) => message),
  };
}

/** The routes and the loader's warnings of a scan that ran the app: the source must not have answered for it. */
export async function scanProject(cwd, options) {
  const { mode, routes, warnings } = await scanInFull(cwd, options);
  if (mode === 'static') throw new Error(`The scan fell back to the source:\n${warnings.join('\n')}`);
  return { routes, warnings };
}

/** Each file and folder below this one, with its content and mode. */
export function snapshot(folder) {
  return readdirSync(folder, { recursive: true }).map((name) => {
    const stats = lstatSync(join(folder, name));
    return [name, stats.mode, stats.mtimeMs, stats.isFile() && readFileSync(join(folder, name), 'base64')];
  });
}

/** Serves the project over stdio for as long as `use` runs. */
export async function withClient(cwd, use) {
  const transport = new OLD_SDK.Stdio({
    command: process.execPath,
    args: [BIN, 'serve'],
    cwd,
    stderr: 'ignore',
  });
  const client = await connect(OLD_SDK, transport);
  try {
    await use(client);
  } finally {
    await client.close();
  }
}

/** Keeps a loopback port taken, and never answers on it. */
export async function holdPort() {
  const server = createServer((socket) => socket.resume().on('error', () => undefined)).listen(
    0,
    '127.0.0.1',
  );
  await once(server, 'listening');
  return { port: String(server.address().port), release: () => server.close() };
}

/** A loopback port that refuses connections. */
export async function closedPort() {
  const { port, release } = await holdPort();
  await once(release(), 'close');
  return port;
}
