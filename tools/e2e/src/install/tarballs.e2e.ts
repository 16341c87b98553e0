import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedNodes } from '../../../node-versions/installed-nodes';
import { call, connect, OLD_SDK } from '../cli/testing/sdk-clients';
import { ROOT } from '../cli/testing/start-command';
import { callOverStdio, commandTests } from './testing/command-tests';
import { current, FreshApp, INSTALL_LIMIT_MS, NEST, run } from './testing/fresh-app';

const NODES = installedNodes();
const FORMATS = ['cjs', 'mjs'];
const TSC = join(ROOT, 'node_modules/@typescript/native/bin/tsc');
const HEAVY = /^(typescript|@typescript\/.*|@swc\/.*|bullmq|ioredis)$/;

let printed;

beforeAll(async () => {
  const args = [join(ROOT, 'tools/pack/pack.mjs')];
  ({ stdout: printed } = await run({ command: process.execPath, args }));
});

/** The tarballs in the command that `npm run pack` prints for a package. */
function tarballsFor(name) {
  const [, paths] = new RegExp(`^${name}\\n  npm i (.+)$`, 'm').exec(printed);
  return paths.match(/"[^"]+"|\S+/g).map((path) => path.replaceAll('"', ''));
}

async function callMountedApp({ command, args, ...options }) {
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(child, 'close');
  try {
    const crashed = ended.then(([code]) => Promise.reject(new Error(`The app ended with code ${code}.`)));
    const [line] = await Promise.race([once(child.stdout, 'data'), crashed]);
    const [port] = /\d{4,5}/.exec(line);
    const client = await connect(OLD_SDK, new OLD_SDK.Http(new URL(`http://127.0.0.1:${port}/mcp`)));
    return await call(client, 'tasks-get', { id: '7' }).finally(() => client.close());
  } finally {
    child.kill('SIGKILL');
    await ended;
  }
}

describe.each([
  ['express', current('express', '@types/express')],
  ['nest', NEST],
  ['hono', current('hono', '@hono/node-server')],
])('@x/%s-adapter, installed from tarballs', (framework, packages) => {
  const adapter = `@x/${framework}-adapter`;
  const app = new FreshApp();
  let compiled;

  beforeAll(async () => {
    await app.install(...packages, ...current('@types/node'), ...tarballsFor(adapter));
    for (const name of ['app.cts', 'app.mts']) app.copy(`${framework}.ts`, name);
    compiled = await run(app.node([TSC])).catch((error) => error);
  }, INSTALL_LIMIT_MS);

  test('brings no other adapter, no compiler and no queue', () => {
    const names = app.installed();
    const ours = names.filter((name) => /^(@x\/|x-scan)/.test(name));
    expect(ours.sort()).toEqual(['@x/core', '@x/scanner', '@x/server', adapter].sort());
    expect(names.filter((name) => HEAVY.test(name))).toEqual([]);
    expect(names.some((name) => name.startsWith('@nestjs/'))).toBe(framework === 'nest');
  });

  test('has its licence and README', () => {
    const folder = join(app.folder, 'node_modules', adapter);
    expect(readdirSync(folder).sort()).toEqual(['LICENSE', 'README.md', 'dist', 'package.json']);
    expect(readFileSync(join(folder, 'LICENSE'), 'utf8')).toContain('MIT');
  });

  test('has types that a strict app compiles with, as CommonJS and as an ES module', () => {
    expect(compiled).toEqual({ stdout: '', stderr: '' });
  });

  describe.each(NODES)('on Node $major', ({ node }) => {
    test.each(FORMATS)('app.%s answers a tool call', async (format) => {
      expect(await callMountedApp(app.node([`app.${format}`], node))).toEqual({ id: '7' });
    });
  });
});

describe('x-scan, installed from tarballs', () => {
  const app = new FreshApp();

  beforeAll(async () => {
    app.copy('untouched-nest.ts', 'main.ts');
    await app.install(...NEST, ...tarballsFor('x-scan'));
  }, INSTALL_LIMIT_MS);

  commandTests(app);

  test.each(NODES)('x-scan serve answers a call on Node $major', async ({ node }) => {
    const bin = join('node_modules', 'x-scan', 'bin', 'x-scan.js');
    expect(await callOverStdio(app.node([bin, 'serve'], node))).toEqual({ id: '7' });
  });
});

describe('a framework that is too old', () => {
  const app = new FreshApp();
  const old = ['express@3', 'hono@3', '@nestjs/common@10', '@nestjs/core@10', '@nestjs/platform-express@10'];

  beforeAll(async () => {
    app.copy('untouched-nest.ts', 'nest.ts');
    app.write('express.js', `module.exports = require('express')().get('/tasks', () => {});`);
    app.write('hono.js', `module.exports = new (require('hono').Hono)().get('/tasks', (c) => c.json([]));`);
    // Without this flag, npm itself refuses an adapter for its peer range.
    await app.install(
      '--legacy-peer-deps',
      ...old,
      ...current('reflect-metadata', 'rxjs'),
      ...tarballsFor('x-scan'),
    );
  }, INSTALL_LIMIT_MS);

  test.each([
    ['nest.ts', 'Nest 11 and 12'],
    ['hono.js', 'Hono 4 and 5'],
  ])('%s is scanned, with a warning that names %s', async (entry, supported) => {
    const { modules, warnings } = JSON.parse((await run(app.npx('x-scan', entry, '--json'))).stdout);
    expect(modules).toHaveLength(1);
    expect(warnings).toEqual([{ message: expect.stringContaining(`x-scan supports ${supported}`) }]);
  });

  test('Express 3 is refused, in one line', async () => {
    await expect(run(app.npx('x-scan', 'express.js'))).rejects.toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^.*x-scan supports Express 4 and 5.*Upgrade express\.\n$/),
    });
  });
});
