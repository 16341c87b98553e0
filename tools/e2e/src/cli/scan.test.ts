import { once } from 'node:events';
import { NOISES, ROOT, runCommand, startCommand } from './testing/start-command';

const it = test.concurrent;

// It mostly waits, so it goes first and the others run meanwhile.
it('an app that blocks the event loop is ended, with exit code 1', async () => {
  expect(await runCommand(['blocking-app.js', '--timeout', '2'])).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('did not finish loading in 2 s, and is keeping the process busy'),
  });
});

it('--json is alone on stdout, whatever the app prints, and the scan ends despite its timer', async () => {
  const { code, stdout, stderr } = await runCommand([
    'noisy-app.js',
    '--live',
    '--json',
    '--include',
    '^/notes',
  ]);
  const report = JSON.parse(stdout);

  expect(code).toBe(0);
  expect(report).toMatchObject({ framework: 'express', warnings: [] });
  expect(report.modules.map(({ id }) => id)).toEqual(['notes.get', 'notes.delete']);
  expect(report.modules[1]).toEqual({
    id: 'notes.delete',
    toolName: 'notes-delete',
    file: 'noisy-app.js',
    line: 22,
    description: expect.any(String),
    method: 'DELETE',
    path: '/notes/:id',
    annotations: { readonly: false, destructive: true, idempotent: expect.any(Boolean) },
    inputSchema: expect.objectContaining({ type: 'object', required: ['id'] }),
    inputs: expect.arrayContaining([{ key: 'id', in: 'path', name: 'id', source: 'path' }]),
    open: expect.any(Array),
  });
  for (const noise of NOISES) expect(stderr).toContain(noise);
});

it('export prints the filtered tools and nothing else', async () => {
  const args = [
    'export',
    'noisy-app.js',
    '--module-prefix',
    'desk',
    '--prefix',
    'desk.notes',
    '--embed-annotations',
  ];
  const { code, stdout } = await runCommand(args, { env: { XSCAN_READ_ONLY: 'true' } });

  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject([
    {
      type: 'function',
      function: { name: 'desk-notes-get', description: expect.stringContaining('readonly=true') },
    },
  ]);
});

it.each([
  ['express', 'Express', /^GET +\/api\/tasks\/:id +api-tasks-get +id/m],
  ['nest', 'NestJS', /^GET +\/api\/products +api-products-list/m],
  ['hono', 'Hono', /^POST +\S*\/links +\S*links-create/m],
])("--framework %s in this repository lists the demo's routes", async (framework, title, row) => {
  const { code, stdout } = await runCommand(['--framework', framework], { cwd: ROOT });

  expect(code).toBe(0);
  expect(stdout).toMatch(new RegExp(`^${title} app in apps.demo`));
  expect(stdout).toMatch(row);
});

it('several apps are listed, with exit code 2', async () => {
  expect(await runCommand([], { cwd: ROOT })).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(/Found 3 apps[^]*tasks.app\.ts +express/),
  });
});

it('output far larger than a pipe arrives whole', async () => {
  const { code, stdout } = await runCommand(['large-app.mjs', '--json']);
  expect(code).toBe(0);
  expect(JSON.parse(stdout).modules).toHaveLength(600);
});

it('a reader that leaves early is no failure', async () => {
  const { child, ended } = startCommand(['large-app.mjs', '--json']);
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 0, stderr: '' });
});

it('an app that throws is reported, with exit code 1', async () => {
  expect(await runCommand(['throwing-app.js'])).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('DATABASE_URL is not set'),
  });
});

it('help and the version go to stdout', async () => {
  const { version } = require('x-scan/package.json');
  expect(await runCommand(['--version'])).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
  expect(await runCommand(['serve', '--help'])).toEqual({
    code: 0,
    stdout: expect.stringMatching(/--transport[^]*Examples:/),
    stderr: '',
  });
});

it('--openapi names and types a route, and a file of another kind is refused', async () => {
  const args = ['noisy-app.js', '--json', '--skip-source', '--include', 'read_note', '--openapi'];
  const { stdout } = await runCommand([...args, 'notes.openapi.yaml']);
  expect(JSON.parse(stdout).modules).toMatchObject([
    { description: 'Read one note, café included', inputSchema: { properties: { id: { type: 'integer' } } } },
  ]);
  expect(await runCommand([...args, `${ROOT}/nx.json`])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('nx.json:1: This is no OpenAPI document'),
  });
});
