import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { createServer as createTlsServer } from 'node:https';
import { join } from 'node:path';
import express from 'express';
import { runCommand, startCommand } from '../cli/testing/start-command';
import { certificate } from '../identity/testing/certificates';
import { afterTest, bearer, clientOf, listen } from '../identity/testing/servers';
import { writeProject } from '../loading/testing/write-project';

// The running app tells what it got. The handlers of the scanned ones answer otherwise.
const echo = express()
  .set('query parser', 'extended')
  .use(express.json(), express.text({ type: 'multipart/*' }))
  .use(({ method, path, query, body, headers }, res) => {
    res.json({ line: `${method} ${path}`, query, body, authorization: headers.authorization });
  });

const EXPRESS = {
  'app.js': `
    const app = require('express')();
    app.use(require('express').json());
    app.get('/notes/export', (req, res) => res.json('in process'));
    app.get('/notes/:id', (req, res) => res.json('in process'));
    app.post('/notes', (req, res) => res.json(req.body.title));
    app.listen(3000);`,
};

const HONO = {
  'app.mjs': `
    import { Hono } from 'hono';
    export default new Hono().get('/notes/:id{[0-9]+}', (c) => c.json('in process'));`,
};

const NEST = {
  'tsconfig.json': { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
  'main.ts': `
    import { Controller, Get, Module, Param } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    @Controller('notes') class Notes { @Get(':id') get(@Param('id') id: string) { return 'in process'; } }
    @Module({ controllers: [Notes] }) class App {}
    NestFactory.create(App).then((app) => app.listen(3000));`,
};

const object = (properties) => ({ type: 'object', properties });
const DOCUMENT = {
  openapi: '3.1.0',
  servers: [{ url: 'https://api.test/v1' }],
  paths: {
    '/notes': {
      get: {
        parameters: [
          { name: 'tag', in: 'query', schema: { type: 'array', items: { type: 'string' } } },
          { name: 'by', in: 'query', style: 'deepObject', schema: object({ name: { type: 'string' } }) },
        ],
      },
    },
    '/photos': {
      post: {
        requestBody: {
          content: {
            'multipart/form-data': { schema: object({ photo: { type: 'string', format: 'binary' } }) },
          },
        },
      },
    },
  },
};

async function callIn(cwd, line, env = {}) {
  const { code, stdout, stderr } = await runCommand(['call', ...line.split(' ')], { cwd, env });
  if (code) throw new Error(stderr);
  return JSON.parse(stdout);
}

test.each([
  ['Express', EXPRESS],
  ['Hono', HONO],
  ['Nest', NEST],
])('the tools of a scanned %s app are called below the base', async (_name, files) => {
  const answer = await callIn(writeProject(files), `--url ${await listen(echo)}/api/ notes.get --id 7`);
  expect(answer.line).toBe('GET /api/notes/7');
});

test("a server passes on each caller's credentials, and keeps a call on its route", async () => {
  const args = ['serve', '-t', 'streamable-http', '--port', '0', '--url', await listen(echo)];
  const server = startCommand([...args, '--exclude', 'export'], { cwd: writeProject(EXPRESS) });
  const [url] = await server.logged(/http:\S+\/mcp/);
  for (const token of ['ada', 'bob']) {
    const client = await clientOf('new', url, bearer(token));
    const created = await client.callTool({ name: 'notes-create', arguments: { title: 'Milk' } });
    expect(created.structuredContent).toMatchObject({ body: { title: 'Milk' }, ...bearer(token) });
    const stray = await client.callTool({ name: 'notes-get', arguments: { id: 'export' } });
    expect(stray.content[0].text).toContain('belongs to another route');
  }
  server.child.kill();
  expect((await server.ended).stderr).toContain(`Calls go to the app at ${args.at(-1)}`);
});

test('bindings alone give the tools, away from the source', async () => {
  const [source, elsewhere] = [writeProject(EXPRESS), writeProject({})];
  await runCommand(['scan', '--output', 'yaml', '--dir', 'bindings'], { cwd: source });
  cpSync(join(source, 'bindings'), join(elsewhere, 'bindings'), { recursive: true });
  const start = `--url ${await listen(echo)} --bindings bindings`;
  expect(await callIn(elsewhere, `${start} notes.create --title Milk`)).toMatchObject({
    line: 'POST /notes',
    body: { title: 'Milk' },
  });
  await expect(callIn(elsewhere, `${start} notes.get --id export`)).rejects.toThrow('another route');
});

test("hand-written code that needs the app's own files is left out", async () => {
  const binding = (id) => ({
    module_id: id,
    target: `./${id}.js:run`,
    description: id,
    input_schema: object({}),
    output_schema: {},
  });
  const project = writeProject({
    'app.js': `require('./store'); ${EXPRESS['app.js']}`,
    'store.js': 'exports.count = 0;',
    'count.js': `exports.run = () => require('./store').count;`,
    'greet.js': `exports.run = () => 'hello';`,
    'tools/total.js': `module.exports = () => require('../store').count;`,
    'tools/typed.ts': `import type { Store } from '../store'; \n/** Count. */ export function typed() { return 1; }`,
    'bindings/code.binding.yaml': { bindings: [binding('count'), binding('greet')] },
  });
  const args = ['list', '--bindings', 'bindings', '--extensions-dir', 'tools', '--url', await listen(echo)];
  const { stdout, stderr } = await runCommand(args, { cwd: project });
  expect(stdout).toMatch(/greet.*typed/s);
  expect(stdout).not.toMatch(/^(count|total)/m);
  expect(stderr).toMatch(/total.js was not loaded. .*It uses store.js of the app/);
  expect(stderr).toContain('The binding count is no tool. It uses store.js of the app');
});

describe('an OpenAPI document alone', () => {
  const project = writeProject({ 'api.json': DOCUMENT, 'cat.txt': 'purr' });

  test("gives tools that go below its server's path, or below that of the URL", async () => {
    const start = `--openapi api.json --url ${await listen(echo)}`;
    expect(await callIn(project, `${start} v1.notes.list --tag a --tag b --by.name Ada`)).toEqual({
      line: 'GET /v1/notes',
      query: { tag: ['a', 'b'], by: { name: 'Ada' } },
    });
    expect((await callIn(project, `${start}/staging v1.notes.list`)).line).toBe('GET /staging/notes');
  });

  test('uploads a file', async () => {
    const line = `--openapi api.json --url ${await listen(echo)} v1.photos.create --photo cat.txt`;
    expect((await callIn(project, line)).body).toMatch(/name="photo"; filename="cat.txt".*purr/s);
  });

  test('is not called without a URL', async () => {
    await expect(callIn(project, '--openapi api.json v1.notes.list')).rejects.toThrow('with --url');
  });

  test('loads no app under --skip-app', async () => {
    const beside = writeProject({ 'api.json': DOCUMENT, 'app.js': `${EXPRESS['app.js']} process.exit(1);` });
    const line = `--skip-app --openapi api.json --url ${await listen(echo)} v1.notes.list`;
    expect((await callIn(beside, line)).line).toBe('GET /v1/notes');
  });

  test('is called over https only where the certificate is trusted', async () => {
    const authority = certificate({ CN: 'Test authority' });
    const server = createTlsServer(certificate({ CN: '127.0.0.1' }, authority), echo);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    afterTest(() => server.close().closeAllConnections());
    const secured = writeProject({ 'api.json': DOCUMENT, 'ca.pem': authority.cert });
    const line = `--openapi api.json --url https://127.0.0.1:${server.address().port} v1.notes.list`;

    const env = { NODE_EXTRA_CA_CERTS: join(secured, 'ca.pem') };
    expect((await callIn(secured, line, env)).line).toBe('GET /v1/notes');
    const untrusted = callIn(secured, line, { NODE_TLS_REJECT_UNAUTHORIZED: '0' });
    await expect(untrusted).rejects.toThrow(/certificate is not trusted.*NODE_EXTRA_CA_CERTS/);
  });
});

test('each app of a config file has its own URL and credentials', async () => {
  const [notes, shop] = [await listen(echo), await listen(echo)];
  const apps = [
    { entry: 'app.js', url: `${notes}/one`, headers: bearer('one') },
    { openapi: 'api.json', url: `${shop}/two` },
  ];
  const project = writeProject({ ...EXPRESS, 'api.json': DOCUMENT, 'x-scan.yaml': { apps } });
  expect(await callIn(project, 'notes.get --id 7')).toEqual({
    line: 'GET /one/notes/7',
    query: {},
    ...bearer('one'),
  });
  expect(await callIn(project, 'v1.notes.list')).toEqual({ line: 'GET /two/notes', query: {} });
});

describe('a bad URL', () => {
  const SECRET = 'http://ada:hunter2@127.0.0.1:1';

  test.each([
    ['localhost:3000', 'must start with http:// or https://'],
    ['ftp://ada:hunter2@127.0.0.1', 'must start with http:// or https://'],
    ['http://ada:hunter2@127.0.0.1:99999', 'its host or port is not valid'],
    ['http://127.0.0.1:1/?key=hunter2', 'may not have a query'],
    [SECRET, 'may not hold a user name or password'],
  ])('%s is refused, and not repeated', async (url, reason) => {
    const { code, stdout, stderr } = await runCommand(['serve', '--url', url], {
      cwd: writeProject(EXPRESS),
    });
    expect([code, stderr]).toEqual([2, expect.stringContaining(reason)]);
    expect(stdout + stderr).not.toContain('hunter2');
  });

  test.each([
    ['a variable', {}, { XSCAN_URL: SECRET }],
    ['the config file', { 'x-scan.yaml': `url: ${SECRET}` }, {}],
  ])('in %s keeps its password to itself', async (_name, files, env) => {
    const cwd = writeProject({ ...EXPRESS, ...files });
    for (const args of [['serve'], ['config', '--show']]) {
      const { stdout, stderr } = await runCommand(args, { cwd, env });
      expect(stderr).toContain('may not hold a user name or password');
      expect(stdout + stderr).not.toContain('hunter2');
    }
  });
});

describe('a Worker with bindings', () => {
  const project = writeProject({
    ...HONO,
    'wrangler.toml': `
      main = "app.mjs"
      vars = { binding = "a variable" }
      kv_namespaces = [{ binding = "COUNTERS", id = "local" }]
      durable_objects.bindings = [{ name = "ROOMS", class_name = "Room" }]
      queues.producers = [{ binding = "MAIL", queue = "mail" }]
      ai.binding = "AI"
      env.staging.d1_databases = [{ binding = "STAGING" }]`,
  });

  async function startLog(args) {
    const server = startCommand(['serve', ...args], { cwd: project });
    await server.logged(/Serving/);
    server.child.stdin.end();
    return (await server.ended).stderr;
  }

  test('is told what it lacks in process, and how to get it', async () => {
    expect(await startLog([])).toContain(
      'COUNTERS (KV), ROOMS (Durable Object), MAIL (queue), AI (ai). Start it with wrangler dev, and add --url',
    );
  });

  test('lacks nothing at a URL', async () => {
    expect(await startLog(['--url', await listen(echo)])).not.toContain('wrangler');
  });
});
