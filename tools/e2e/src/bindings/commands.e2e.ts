import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { call, connect, NEW_SDK } from '../cli/testing/sdk-clients';
import { BIN, runCommand } from '../cli/testing/start-command';
import { writeProject } from '../loading/testing/write-project';

jest.setTimeout(180_000);

const APP = `
import express, { type Request } from 'express';
interface Note { text: string; pinned?: boolean }
export const app = express().use(express.json());

/** Save a note, such as \`\${this}\`. */
app.post('/notes', (req: Request<object, unknown, Note>, res) => void res.json(req.body));`;

/** Runs the compiled app where the compiler can't be found, and prints what each kind of bindings serves. */
const PRODUCTION = `
const Module = require('node:module');
const resolve = Module._resolveFilename;
Module._resolveFilename = (name, ...rest) => resolve(name === 'typescript' ? 'not-installed' : name, ...rest);
const { mountMcp } = require('@x/express-adapter');
const { app } = require('./dist/app');

const kinds = { yaml: 'bindings', ts: require('./dist/bindings').bindings };
for (const [kind, bindings] of Object.entries(kinds)) mountMcp(app, { bindings, path: '/' + kind });
const server = app.listen(0, '127.0.0.1', async () => {
  const { Client, StreamableHTTPClientTransport: Http } = require('@modelcontextprotocol/client');
  const lists = [];
  for (const kind in kinds) {
    const client = new Client({ name: 'e2e', version: '1' });
    await client.connect(new Http(new URL('http://127.0.0.1:' + server.address().port + '/' + kind)));
    lists.push((await client.listTools()).tools);
  }
  process.stdout.write(JSON.stringify(lists), () => process.exit());
});`;

test('bindings are written, checked, compiled, and served without TypeScript', async () => {
  const cwd = writeProject({ 'app.ts': APP, 'tsconfig.json': { compilerOptions: { strict: true } } });
  const run = (...args) => runCommand([...args, 'app.ts'], { cwd });

  const dry = await run('-o', 'yaml', '--dry-run', '--verify', '--skip-source');
  expect(dry).toMatchObject({ code: 0, stdout: expect.stringContaining('Would write 1 file in bindings.') });
  expect(existsSync(join(cwd, 'bindings'))).toBe(false);

  await run('-o', 'yaml');
  const file = join(cwd, 'bindings/notes.create.binding.yaml');
  writeFileSync(file, readFileSync(file, 'utf8').replace('Save a note', 'Keep a note'));
  await run('-o', 'ts');
  expect(await run('check')).toMatchObject({ code: 0 });

  const options = {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.Node20,
    outDir: join(cwd, 'dist'),
  };
  const program = ts.createProgram([join(cwd, 'app.ts'), join(cwd, 'bindings/index.ts')], options);
  expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([]);
  program.emit();

  writeFileSync(join(cwd, 'app.ts'), APP.replace('pinned?', 'pinned'));
  const drift = await run('check');
  expect(drift).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('input pinned is now required [breaks callers]'),
  });

  rmSync(join(cwd, 'app.ts'));
  const [yaml, module] = JSON.parse(
    execFileSync(process.execPath, ['-e', PRODUCTION], { cwd, encoding: 'utf8' }),
  );
  expect(module).toEqual(yaml);
  expect(yaml).toMatchObject([
    {
      description: 'Keep a note, such as `${this}`.',
      inputSchema: { properties: { pinned: { type: 'boolean' } }, required: ['text'] },
    },
  ]);
});

test('a binding whose target is TypeScript loads with no web app', async () => {
  const cwd = writeProject({
    'package.json': { type: 'module' },
    'math.ts': `export const inputSchema = { type: 'object', properties: { a: { type: 'number' } } };
      export const double = ({ a }: { a: number }) => a * 2;`,
    'bindings/math.binding.yaml':
      'spec_version: "1.0"\nbindings: [{module_id: math.double, target: "./math:double"}]',
  });
  const args = [BIN, 'serve', '--bindings', 'bindings'];
  const client = await connect(NEW_SDK, new NEW_SDK.Stdio({ command: process.execPath, args, cwd }));
  expect(await call(client, 'math-double', { a: 4 })).toEqual({ result: 8 });
  await client.close();
});
