import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import ts from 'typescript';
import { call, connect, NEW_SDK } from '../cli/testing/sdk-clients';
import { BIN } from '../cli/testing/start-command';
import { until } from '../jobs/testing/until';
import { writeProject } from '../loading/testing/write-project';
import { blocksIn, pageAt } from './testing/pages';
import { README_APP } from './testing/readme-app';

const compilerOptions = {
  module: ts.ModuleKind.ES2022,
  target: ts.ScriptTarget.ES2022,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

test("the README's route becomes the tool that it shows", async () => {
  const cwd = writeProject({ 'app.ts': README_APP });
  const [shown] = blocksIn('json', [pageAt('README.md')]);
  const transport = new NEW_SDK.Stdio({
    command: process.execPath,
    args: [BIN, 'serve'],
    cwd,
    stderr: 'ignore',
  });
  const client = await connect(NEW_SDK, transport);
  try {
    const { tools } = await client.listTools();
    expect(tools.map(({ annotations, ...tool }) => tool)).toEqual([JSON.parse(shown.code)]);
    expect(await call(client, 'api-tasks-create', { title: 'Sweep' })).toEqual({ id: 1, title: 'Sweep' });
  } finally {
    await client.close();
  }
});

test.each(['express', 'nest', 'hono'])('the first block of %s.md answers a tool call', async (framework) => {
  const [{ code }] = blocksIn('ts', [pageAt(`docs/${framework}.md`)]);
  const source = code.replaceAll('3000', await freePort());
  const [, tool, url] = /the tool (\S+) is at (\S+)/.exec(source);
  const cwd = writeProject({ 'app.mjs': ts.transpileModule(source, { compilerOptions }).outputText });

  const app = spawn(process.execPath, ['app.mjs'], { cwd, stdio: ['ignore', 'ignore', 'inherit'] });
  try {
    await until('the app listens or ends', () => fetch(url).catch(() => app.exitCode !== null));
    const client = await connect(NEW_SDK, new NEW_SDK.Http(new URL(url)));
    expect(await call(client, tool, { id: '7' })).toEqual({ id: '7' });
    await client.close();
  } finally {
    app.kill();
  }
});
