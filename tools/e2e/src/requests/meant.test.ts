import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { getRequestListener } from '@hono/node-server';
import { Executor, Registry } from '@x/core';
import { routeOf, scanApp } from '@x/scanner';
import { describedAdapter, fixedAdapter, remoteAdapter, toBinding } from '@x/scanner/internal';
import { sourceReader } from '@x/source-reader';
import { readApp } from '@x/source-reader/internal';

const LONG = '1234567890123456789';
const rows = { body: 'a,b\nc,d' };

/** By framework: a route, the arguments, and what its handler then sees. */
const CASES = {
  express: [
    [
      'GET /flags',
      { deep: false, cast: false, early: false, worded: false },
      { deep: false, cast: false, early: false, worded: false },
    ],
    ['GET /flags', { deep: 'false', each: [true, false] }, { deep: false, each: [true, false] }],
    ['GET /flags', { deep: true, cast: true }, { deep: true, cast: true }],
    ['GET /search', { filter: { name: 'x' } }, { filter: { name: 'x' } }],
    ['PUT /settings', { isPublic: false }, [false]],
    ['GET /old', { deep: false }, { deep: false }],
    ['GET /piped', { deep: false }, { deep: false }],
    ['GET /tested', { force: false, active: false }, { force: 'no', active: 'false' }],
    ['DELETE /posts/:id', { id: LONG }, LONG],
    ['DELETE /posts/:id', { id: 7 }, '7'],
    ['PUT /email', { email: '' }, { email: '' }],
    ['PATCH /people', { name: 'Ada' }, ['application/merge-patch+json', 'Ada']],
    ['POST /imports', rows, ['a,b', 'c,d']],
    ['POST /hooks', { event: 'paid' }, { event: 'paid' }],
    ['GET /api/pins', { ids: [1, 2], filter: { name: 'x' } }, { ids: [1, 2], filter: { name: 'x' } }],
  ],
  nest: [
    [
      'GET /flags',
      { implicit: false, typed: false, worded: false },
      { implicit: false, typed: false, worded: false },
    ],
    ['GET /flags', { implicit: true, tags: ['a', 'b'] }, { implicit: true, tags: ['a', 'b'] }],
    ['GET /pins', { ids: ['a', 'b'] }, ['a', 'b']],
    ['POST /imports', rows, ['a,b', 'c,d']],
  ],
  hono: [
    ['GET /flags', { deep: false }, { deep: false }],
    ['POST /forms', { deep: false }, { deep: false }],
    ['POST /bodies', { deep: false }, { deep: false }],
  ],
};

const SERVERS = {
  express: (app) => createServer(app),
  nest: async (app) => (await app.init()).getHttpServer(),
  hono: (app) => createServer(getRequestListener(app.fetch)),
};

describe.each(Object.keys(CASES))('what is sent to %s is what was meant', (framework) => {
  const entry = join(__dirname, 'fixtures', `${framework}-app.ts`);
  const modules = {};
  let server;

  beforeAll(async () => {
    const app = await require(entry).createApp();
    const adapter = require(`@x/${framework}-adapter`).createAdapter(app);
    modules['running'] = scanApp(adapter, { readers: [sourceReader({ entry })] }).modules;
    const bindings = { bindings: modules['running'].map((module) => toBinding(module)) };

    server = await SERVERS[framework](app);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const read = readApp({ entry });
    const url = `http://127.0.0.1:${server.address().port}`;
    modules['bindings'] = scanApp(remoteAdapter(describedAdapter(bindings), { url }), { bindings }).modules;
    modules['source'] = scanApp(
      remoteAdapter(
        fixedAdapter(framework, read, read.precedence, read.isQueryFlat ? { query: 'flat' } : {}),
        { url },
      ),
    ).modules;
  });

  afterAll(() => {
    server.closeAllConnections();
    server.close();
  });

  describe.each(['running', 'bindings', 'source'])('from the %s', (from) => {
    const find = (line) =>
      modules[from].find((each) => `${routeOf(each).method} ${routeOf(each).path}` === line);
    const call = (line, inputs, options = {}) =>
      new Executor(new Registry(modules[from]), options).call(find(line).id, inputs);

    test.each(CASES[framework])('%s with %j', async (line, inputs, seen) => {
      expect(await call(line, inputs)).toEqual(seen);
    });

    test('no client is shown a style', () => {
      expect(JSON.stringify(modules[from].map(({ inputSchema }) => inputSchema))).not.toContain('x-style');
    });

    if (framework !== 'express') return;

    test.each(['DELETE /posts/:id', 'DELETE /notes/:id'])('%s offers its ID as text', async (line) => {
      expect(find(line).inputSchema.properties.id.type).toBe('string');
      expect(await call(line, { id: 7 }, { validateInputs: true })).toBe('7');
      await expect(call(line, { id: Number(LONG) })).rejects.toThrow('may have lost digits');
    });

    test("express-openapi-validator's file is read as a validator, and changes no ID", () => {
      const module = find('GET /api/pins');
      expect(module.id).not.toMatch(/find/);
      expect(routeOf(module).inputs.map(({ source }) => source)).toEqual(['validator', 'validator']);
    });
  });
});
