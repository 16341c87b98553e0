import { join } from 'node:path';
import { runCommand } from '../cli/testing/start-command';
import { scanInFull, scanProject, snapshot } from './testing/drive-project';
import { writeProject } from './testing/write-project';

const ROUTES = `
  const router = require('express').Router();
  router.get('/', (_, response) => response.end());
  router.post('/:id/tags', (request, response) => response.json(request.body.tag));
  module.exports = router;`;

const appThat = (startUp) =>
  writeProject({
    'routes/notes.js': ROUTES,
    'server.js': `
      const express = require('express');
      ${startUp};
      express().use(express.json()).use('/notes', require('./routes/notes')).listen(3000);`,
  });

const ALL = ['GET /notes', 'POST /notes/:id/tags'];
const NEEDS_SECRET = `if (!process.env.APP_SECRET) throw new Error('APP_SECRET is required')`;

test.each([
  ['a variable', NEEDS_SECRET, /APP_SECRET is required\n {2}at .*server\.js:3[^]*set it in the environment/],
  ['a package', `require('not-installed')`, /'not-installed'[^]*npm install/],
  [
    'a folder',
    `try { require('fs').writeFileSync(__dirname + '/absent/key', ''); } catch (error) { console.log('cannot save: ' + error.message); process.exit(1); }`,
    /cannot save: ENOENT[^]*Create \S+packages.app.absent.key or its folder/,
  ],
  [
    'what a stand-in cannot give',
    `JSON.parse(require('child_process').execSync('git log'))`,
    /JSON[^]*stand-in[^]*program \(git\)[^]*--live/,
  ],
  ['its process', `process.abort()`, /server\.js ended with SIGABRT while loading/],
  ['an end', `while (Date.now());`, /did not finish loading in 2 s/],
])('an app that lacks %s is read from its source, with the reason', async (_, startUp, reason) => {
  const report = await scanInFull(appThat(startUp), { args: ['--load-timeout', '2'] });

  expect(report).toMatchObject({ mode: 'static', routes: ALL, warnings: [expect.stringMatching(reason)] });
  expect(report.warnings[0]).toMatch(/^The routes were read from the source alone/);
});

test('an app that waits for a service that never comes falls back before its time is up', async () => {
  const project = writeProject({
    'server.js': `
      const listen = () => require('express')().get('/notes', (_, response) => response.end()).listen(3000);
      (function connect() {
        require('net').connect(1, '127.0.0.1', listen).on('error', () => setTimeout(connect, 100));
      })();`,
  });

  const { warnings } = await scanInFull(project, { args: ['--load-timeout', '3600'] });

  expect(warnings).toEqual([expect.stringMatching(/never finished loading. It could not connect/)]);
});

test('every way to scan gives the same tools, each with its file and line', async () => {
  const project = appThat(NEEDS_SECRET);
  const env = { APP_SECRET: 'set' };
  const toolsOf = ({ mode, modules }) => [
    mode,
    modules.map(({ id, file, line, inputs }) => [id, file, line, inputs.length]),
  ];
  const file = join('routes', 'notes.js');
  const tools = [
    ['notes.list', file, 3, 0],
    ['notes.tags.create', file, 4, 2],
  ];

  expect(toolsOf(await scanInFull(project, { env }))).toEqual(['sealed', tools]);
  expect(toolsOf(await scanInFull(project, { env, args: ['--live'] }))).toEqual(['live', tools]);
  expect(toolsOf(await scanInFull(project, { env, args: ['--skip-source'] })).flat(2)).toContain(file);
  expect(toolsOf(await scanInFull(project, { args: ['--static'] }))).toEqual(['static', tools]);
  expect(toolsOf(await scanInFull(project))).toEqual(['static', tools]);
});

test('--static runs nothing, and follows a variable that changes between scans', async () => {
  const project = writeProject({
    'server.js': `
      console.log('RAN');
      require('express')().get((process.env.BASE ?? '/api') + '/notes', (_, response) => response.end()).listen(3000);`,
  });
  const scan = (env) => scanInFull(project, { args: ['--static', '--log-level', 'DEBUG'], env });

  expect(await scan({})).toMatchObject({
    routes: ['GET /api/notes'],
    stderr: expect.not.stringContaining('RAN'),
  });
  expect((await scan({ BASE: '/v2' })).routes).toEqual(['GET /v2/notes']);
});

test('bindings follow the source only with --static', async () => {
  const cwd = appThat(NEEDS_SECRET);
  await runCommand(['--output', 'yaml'], { cwd, env: { APP_SECRET: 'set' } });
  const before = snapshot(cwd);

  for (const args of [['check'], ['--output', 'yaml']]) {
    const { code, stderr } = await runCommand(args, { cwd });
    expect({ code, stderr }).toEqual({
      code: 1,
      stderr: expect.stringMatching(/APP_SECRET[^]*only with --static/),
    });
  }
  expect(snapshot(cwd)).toEqual(before);
  expect(await runCommand(['check', '--static'], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('match the app'),
  });
});

test.each([
  [['--live'], 1, /APP_SECRET is required/],
  [['--skip-source'], 1, /APP_SECRET is required/],
  [['serve'], 1, /APP_SECRET is required/],
  [['serve', '--static'], 2, /--url/],
  [['--static', '--live'], 2, /Give only one/],
  [['--static', '--skip-source'], 2, /cannot go with --skip-source/],
])('%j does not answer from the source', async (args, code, message) => {
  expect(await runCommand(args, { cwd: appThat(NEEDS_SECRET) })).toEqual({
    code,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

describe('a running app is checked against its source', () => {
  test('a sub-app does not pass for the whole', async () => {
    const cwd = writeProject({
      'server.js': `
        const express = require('express');
        const inner = express().get('/items', (_, response) => response.end());
        require('net').connect(1, '127.0.0.1', () => express().use('/v1', inner).listen(3000)).on('error', console.error);`,
    });

    expect(await scanInFull(cwd)).toMatchObject({
      mode: 'static',
      routes: ['GET /v1/items'],
      warnings: [
        expect.stringContaining('lacks 1 of the 1 routes in its source: GET /v1/items (server.js:3)'),
      ],
    });
    expect((await runCommand(['--output', 'yaml'], { cwd })).code).toBe(1);
  });

  test('nor does an app that listens with half of its routes', async () => {
    const project = writeProject({
      'routes.js': ROUTES,
      'server.js': `
        const app = require('express')().get('/health', (_, response) => response.end());
        async function addRoutes() {
          JSON.parse(require('child_process').execSync('git log'));
          app.use('/notes', require('./routes'));
        }
        addRoutes().then(() => app.listen(3000));`,
    });

    expect(await scanInFull(project)).toMatchObject({ mode: 'static', routes: ['GET /health', ...ALL] });
  });

  test('nor a troubled one whose routes are all under a condition', async () => {
    const project = writeProject({
      'routes.js': ROUTES,
      'server.js': `
        const app = require('express')().get('/health', (_, response) => response.end());
        require('net').connect(1, '127.0.0.1', () => {
          if (require('os').cpus().length) app.use('/notes', require('./routes'));
        }).on('error', console.error);
        app.listen(3000);`,
    });

    expect(await scanInFull(project)).toMatchObject({ mode: 'static', routes: ['GET /health', ...ALL] });
  });

  test('a prefix that only the running app knows is no difference', async () => {
    const project = writeProject({
      'routes.js': ROUTES,
      'node_modules/settings/index.js': `process.env.BASE = '/shop';`,
      'server.js': `require('settings'); require('express')().use(process.env.BASE + '/x', require('./routes')).listen(3000);`,
    });

    expect(await scanProject(project)).toEqual({
      routes: ['GET /shop/x', 'POST /shop/x/:id/tags'],
      warnings: [],
    });
  });

  test('an app under a Router is not taken for another app', async () => {
    const project = writeProject({
      'server.js': `
        const express = require('express');
        const inner = express().get('/notes', (_, response) => response.end());
        const outer = express().use('/base', express.Router().use('/api', inner).get('/ping', (_, response) => response.end()));
        require('http').createServer((request, response) => outer(request, response)).listen(3000);`,
    });

    expect(await scanProject(project)).toEqual({
      routes: ['GET /base/api/notes', 'GET /base/ping'],
      warnings: [],
    });
  });
});
