import { once } from 'node:events';
import { createServer } from 'node:net';
import { connect, OLD_SDK } from '../../cli/testing/sdk-clients';
import { BIN, runCommand } from '../../cli/testing/start-command';

/** The routes and the loader's warnings of a scan, which must succeed. */
export async function scanProject(cwd, { args = [], env = {} } = {}) {
  const { code, stdout, stderr } = await runCommand([...args, '--json'], { cwd, env });
  if (code !== 0) throw new Error(`The scan ended with ${code}:\n${stderr}`);
  const { modules, warnings } = JSON.parse(stdout);
  return {
    routes: modules.map(({ method, path }) => `${method} ${path}`).sort(),
    warnings: warnings.filter(({ route }) => !route).map(({ message }) => message),
  };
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
