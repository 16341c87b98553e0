import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import * as expressAdapter from '@x/express-adapter';
import * as honoAdapter from '@x/hono-adapter';
import * as nestAdapter from '@x/nest-adapter';
import { sourceReader } from '@x/source-reader';
import ts from 'typescript';

const root = realpathSync(mkdtempSync(join(tmpdir(), 'x-scan-source-')));
symlinkSync(join(__dirname, '../../../node_modules'), join(root, 'node_modules'), 'junction');
afterAll(() => rmSync(root, { recursive: true }));

function writeApp(files) {
  const folder = mkdtempSync(join(root, 'app-'));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

async function scanned(adapter, app, entry) {
  const warnings = [];
  const onWarning = ({ message }) => /source/.test(message) && warnings.push(message);
  const modules = await adapter.scan(app, { readers: [sourceReader({ entry })], onWarning });
  expect(warnings).toEqual([]);
  return Object.fromEntries(
    modules.map((each) => [`${each.metadata.http_method} ${each.metadata.http_path}`, each]),
  );
}

/** Each route's description, where it comes from a comment. Those of these apps all end with `!`. */
async function comments(...given) {
  const modules = Object.entries(await scanned(...given));
  return Object.fromEntries(
    modules.map(([route, { description }]) => [route, description.endsWith('!') ? description : null]),
  );
}

/** Runs a file as Node does, without jest's compiler. */
function run(file) {
  const exports = {};
  compileFunction(ts.sys.readFile(file), ['exports', 'require'], { filename: file })(exports, require);
  return exports;
}

describe('an Express app in JavaScript', () => {
  const folder = writeApp({
    'package.json': '{}',
    'app.js': `
      const app = require('express')();
      app.use('/tasks', require('./tasks'));
      app.use('/notes', require('./notes'));
      const client = { get: async () => undefined };
      // Ask another service!
      void client.get('/notes/:id', { retry: 1 });
      module.exports = app;`,
    'handlers.js': `
      /** Catch what is thrown! */
      const wrap = (fn) => (req, res, next) => Promise.resolve(fn(req, res)).catch(next);
      const listOf = (rows) => (req, res) => res.json(rows);
      /** List the tasks! */
      exports.list = listOf([]);
      /** List the done tasks! */
      exports.listDone = listOf([]);
      /** Add a task! */
      exports.create = wrap(async (req, res) => res.status(201).end());
      class Tasks {
        /** Show a task! */
        show(req, res) { res.json(this.rows); }
        /** Drop a task! */
        drop(req, res) { res.sendStatus(204); }
      }
      exports.tasks = new Tasks();
      /** Check the caller! */
      exports.guard = (req, res, next) => next();`,
    'tasks.js': `
      const { list, listDone, create, tasks, guard } = require('./handlers');
      const router = require('express').Router();
      router.route('/').get(guard, list).post(create);
      router.get('/done', listDone);
      router.get('/:id', tasks.show.bind(tasks));
      router.delete('/:id', (req, res) => tasks.drop(req, res));
      router.put('/:id', [guard, (req, res) => res.end()]);
      module.exports = router;`,
    'notes.js': `
      const router = require('express').Router();
      // List the notes!
      router.get('/', (req, res) => res.json([]));

      router.get('/:id', (req, res) => res.json({}));
      module.exports = router;`,
  });
  const entry = join(folder, 'app.js');
  const expected = {
    'GET /tasks': 'List the tasks!',
    'POST /tasks': 'Add a task!',
    'GET /tasks/done': 'List the done tasks!',
    'GET /tasks/:id': 'Show a task!',
    'DELETE /tasks/:id': 'Drop a task!',
    'PUT /tasks/:id': null,
    'GET /notes': 'List the notes!',
    'GET /notes/:id': null,
  };

  it('is read through wrappers, factories, bound methods and chains', async () => {
    expect(await comments(expressAdapter, require(entry), entry)).toEqual(expected);
  });

  it('is read by method, path and mounts where the inspector is denied', async () => {
    const { Session } = process.getBuiltinModule('node:inspector');
    const connect = jest.spyOn(Session.prototype, 'connect').mockImplementation(() => {
      throw new Error('Access to this API has been restricted');
    });
    try {
      expect(await comments(expressAdapter, require(entry), entry)).toEqual(expected);
      expect(connect).toHaveBeenCalled();
    } finally {
      connect.mockRestore();
    }
  });

  it('keeps its tools, with a warning, where the entry is missing', async () => {
    const onWarning = jest.fn();
    const readers = [sourceReader({ entry: join(folder, 'gone.js') })];
    expect(await expressAdapter.scan(require(entry), { readers, onWarning })).toHaveLength(8);
    expect(onWarning).toHaveBeenCalledWith({ message: expect.stringContaining('gone.js could not be read') });
  });
});

describe('a compiled app', () => {
  const source = `
    import express from 'express';
    import type { Task } from '@app/task';
    const wrong: number = 'a type error';
    /** Add a task! */
    async function create(req: express.Request<object, unknown, Task>, res: express.Response) {
      res.status(201).json(req.body);
    }
    export const app = express().post('/tasks', create);`;

  function build(written) {
    const compilerOptions = { module: 'commonjs', target: 'es2016', sourceMap: true, removeComments: true };
    const { outputText, sourceMapText } = ts.transpileModule(source, { compilerOptions, fileName: 'app.ts' });
    const folder = writeApp({
      'base.json': '{ "compilerOptions": { "baseUrl": "src", "paths": { "@app/*": ["model/*"] } } }',
      'tsconfig.json':
        '{ "extends": "./base.json", "compilerOptions": { "target": "es3", "fromTheFuture": 1 } }',
      'src/app.ts': written,
      'src/model/task.ts': `
        import { z } from 'zod';
        const task = z.object({ title: z.string(), due: z.number().optional() });
        export type Task = z.infer<typeof task>;`,
      'dist/app.js': outputText,
      'dist/app.js.map': JSON.stringify({ ...JSON.parse(sourceMapText), sources: ['../src/app.ts'] }),
    });
    const entry = join(folder, 'dist/app.js');
    return [expressAdapter, run(entry).app, entry];
  }

  it("is read from its source, with its tsconfig's paths and the packages that its types need", async () => {
    const { description, inputSchema } = (await scanned(...build(source)))['POST /tasks'];
    expect(description).toBe('Add a task!');
    expect(inputSchema).toMatchObject({
      properties: { title: { type: 'string' }, due: { type: 'number' } },
      required: ['title'],
    });
  });

  it('gets nothing from a source in which another function now stands', async () => {
    const changed = source.replace('res.status(201).json(req.body)', 'res.redirect(req.query.to)');
    expect(await comments(...build(changed))).toEqual({ 'POST /tasks': null });
  });
});

it('reads Hono chains, `on` and `openapi`', async () => {
  const folder = writeApp({
    'app.ts': `
      import { createRoute, OpenAPIHono } from '@hono/zod-openapi';
      import { Hono } from 'hono';
      /** Show a user! */
      const show = createRoute({ method: 'get', path: '/users/{id}', responses: {} });
      const books = new Hono()
        // List the books!
        .get('/', (c) => c.json([]))
        // Add a book!
        .post((c) => c.json({}, 201));
      export const app = new OpenAPIHono();
      app.openapi(show, (c) => c.json({}));
      app.route('/books', books);
      /** Store a file! */
      app.on(['PUT', 'PATCH'], '/file', (c) => c.body(null));`,
  });
  const entry = join(folder, 'app.ts');
  expect(await comments(honoAdapter, require(entry).app, entry)).toEqual({
    'GET /users/:id': 'Show a user!',
    'GET /books': 'List the books!',
    'POST /books': 'Add a book!',
    'PUT /file': 'Store a file!',
    'PATCH /file': 'Store a file!',
  });
});

it('reads Nest methods, also inherited and replaced ones', async () => {
  const folder = writeApp({
    'app.ts': `
      import { Controller, Delete, Get, Module, Post } from '@nestjs/common';
      import { NestFactory } from '@nestjs/core';
      const Timed = () => (_target, _key, descriptor) => {
        const method = descriptor.value;
        /** Time a call! */
        descriptor.value = function (...given) { return method.apply(this, given); };
      };
      class Base {
        /** List them! */
        @Get()
        list() { return []; }
      }
      /** All about cats! */
      @Controller('cats')
      class Cats extends Base {
        @Post()
        /** Add a cat! */
        @Timed()
        create() { return {}; }

        @Delete()
        clear() {}
      }
      @Module({ controllers: [Cats] })
      class App {}
      export const create = () => NestFactory.create(App, { logger: false });`,
  });
  const entry = join(folder, 'app.ts');
  const app = await require(entry).create();
  expect(await comments(nestAdapter, app, entry)).toEqual({
    'GET /cats': 'List them!',
    'POST /cats': 'Add a cat!',
    'DELETE /cats': null,
  });
  await app.close();
});
