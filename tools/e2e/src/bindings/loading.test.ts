import 'reflect-metadata';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Controller, Get, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Executor, Registry } from '@x/core';
import * as onExpress from '@x/express-adapter';
import * as onNest from '@x/nest-adapter';
import { scanApp } from '@x/scanner';
import { toBinding } from '@x/scanner/internal';
import express from 'express';
import multer from 'multer';
import { z } from 'zod';
import { writeProject } from '../loading/testing/write-project';

const echo = (req, res) => res.json({ params: req.params, query: req.query, body: req.body });

function todoApp() {
  const app = express().use(express.json());
  app.get('/todos', onExpress.tool({ query: z.object({ done: z.boolean() }) }), echo);
  app.put('/todos/:id', echo);
  app.post('/todos/:id/comments', echo);
  return app;
}

function load(app, options) {
  const { modules, warnings } = scanApp(onExpress.createAdapter(app), options);
  const executor = new Executor(new Registry(modules));
  return {
    modules,
    executor,
    ids: modules.map(({ id }) => id),
    warnings: warnings.map(({ message }) => message),
  };
}

const bindingsOf = (app, options = {}) => ({
  spec_version: '1.0',
  bindings: load(app, options).modules.map((module) => toBinding(module, options)),
});

describe("apcore's files", () => {
  const bindings = join(__dirname, 'fixtures/apcore/bindings');

  test.each([
    ['users.create', { name: 'Ada' }, { name: 'Ada', traced: true }],
    ['users.count', { plus: 1 }, { count: 3 }],
    ['email.send', { to: 'a@example.com' }, { sent: 'a@example.com' }],
    [
      'todo_items.update',
      { id: '7', query: { v: '2' }, body: { title: 'T' } },
      { params: { id: '7' }, query: { v: '2' }, body: { title: 'T' } },
    ],
    ['todos.comment', { todo_id: 7, text: 'Hi' }, { params: { id: '7' }, query: {}, body: { text: 'Hi' } }],
    ['todos.search', { done: true }, { params: {}, query: { done: 'true' } }],
  ])('%s runs', async (id, inputs, output) => {
    expect(await load(todoApp(), { bindings }).executor.call(id, inputs)).toEqual(output);
  });

  test('display, schema_ref, auto_schema and annotations are read', () => {
    const { modules, warnings } = load(todoApp(), { bindings });
    expect(Object.fromEntries(modules.map((module) => [module.id, module]))).toMatchObject({
      'users.create': {
        inputSchema: { required: ['name'] },
        annotations: { cacheTtl: 5, extra: { team: 'accounts' } },
      },
      'users.count': {
        description: 'Count the users',
        documentation: 'Ask before counting twice.',
        tags: ['people'],
        version: '2.1.0',
        outputSchema: { properties: { count: { type: 'integer' } } },
      },
      'todos.comment': { annotations: { openWorld: false } },
      'todos.search': { inputSchema: { properties: { done: { type: 'boolean' } } } },
    });
    expect(warnings).toEqual([
      expect.stringMatching(/hono.binding.yaml:3: todo-items.update is no ID/),
      expect.stringMatching(/no spec_version/),
    ]);
  });

  test('Class.method is a route or a provider of a Nest app', async () => {
    @Injectable()
    class Clock {
      now = 12;
    }
    @Injectable()
    class Alarms {
      constructor(private readonly clock: Clock) {}
      next({ hours }) {
        return this.clock.now + hours;
      }
    }
    @Controller('time')
    class TimeController {
      @Get()
      show() {
        return { hour: 12 };
      }
    }
    @Module({ providers: [Clock, Alarms], controllers: [TimeController] })
    class AppModule {}
    const app = await NestFactory.create(AppModule, { logger: false });
    const modules = await onNest.scan(app, {
      bindings: {
        spec_version: '1.0',
        bindings: [
          { module_id: 'alarm', target: 'Alarms.next', input_schema: { type: 'object' }, output_schema: {} },
          { module_id: 'time', target: 'TimeController.show' },
        ],
      },
    });
    const executor = new Executor(new Registry(modules));
    expect(await executor.call('alarm', { hours: 2 })).toBe(14);
    expect(await executor.invoke('time')).toMatchObject({ http: { status: 200 } });
    await app.close();
  });
});

describe('bindings and the app', () => {
  test('a binding builds the request that the scan would', async () => {
    const app = express().use(express.json());
    const marker = {
      query: z.object({ 'page[size]': z.number() }),
      body: z.object({ name: z.string() }),
      headers: z.object({ 'x-tenant': z.string() }),
    };
    app.put('/tags/:name', onExpress.tool(marker), (req, res) =>
      res.json([req.url, req.body, req.get('x-tenant')]),
    );
    app.post('/files', multer().single('doc'), (req, res) => res.json([String(req.file.buffer)]));
    const bindings = bindingsOf(app);
    const { executor, modules } = load(app, { bindings });
    expect(modules.map((module) => toBinding(module))).toEqual(bindings.bindings);
    const tag = { name: 'a', body_name: 'b', page_size: 5, x_tenant: 'acme' };
    expect(await executor.call('tags.update', tag)).toEqual([
      '/tags/a?page%5Bsize%5D=5',
      { name: 'b' },
      'acme',
    ]);
    expect(await executor.call('files.create', { doc: { base64: btoa('text') } })).toEqual(['text']);

    const [fixed] = load(app, { bindings, headers: { 'X-Tenant': 'ours' } }).modules;
    expect(Object.keys(fixed.inputSchema.properties)).toEqual(['name', 'body_name', 'page_size']);
  });

  test('a route with no binding is no tool, and no other tool reaches it', async () => {
    const bindings = bindingsOf(express().get('/files/:id', echo));
    const { ids, warnings, executor } = load(express().get('/files/export', echo).get('/files/:id', echo), {
      bindings,
    });
    expect(ids).toEqual(['files.get']);
    expect(warnings).toEqual([expect.stringMatching(/no binding is no tool: GET \/files\/export\./)]);
    await expect(executor.call('files.get', { id: 'export' })).rejects.toThrow(/another route/);
  });

  test('a binding whose route is gone is no tool, and stops no other', () => {
    const { ids, warnings } = load(express().put('/todos/:key', echo), { bindings: bindingsOf(todoApp()) });
    expect(ids).toEqual(['todos.update']);
    expect(warnings).toEqual([
      expect.stringMatching(/todos.list is no tool. The app has no such route/),
      expect.stringMatching(/todos.comments.create is no tool/),
    ]);
  });

  test('an old binding lifts neither hidden nor requiresApproval, and a prefix is added once', () => {
    const bindings = bindingsOf(todoApp(), { modulePrefix: 'shop' });
    const app = express().get('/todos', onExpress.tool({ hidden: true }), echo);
    app.put('/todos/:id', onExpress.tool({ requiresApproval: true }), echo);
    expect(load(app, { bindings, modulePrefix: 'shop' }).modules).toMatchObject([
      { id: 'shop.todos.update', annotations: { requiresApproval: true } },
    ]);
  });
});

describe('files', () => {
  const entry = (lines) =>
    `spec_version: "1.0"\nbindings:\n  - module_id: a\n    target: GET /todos\n${lines}`;
  const bomb = Array.from(
    { length: 12 },
    (_, n) => `k${n + 1}: &k${n + 1} [${Array(9).fill(`*k${n}`)}]`,
  ).join('\n');

  test.each([
    [entry('    descripton: x'), /a.binding.yaml:5: descripton is not a known key. Did you mean description/],
    [entry('    annotations: {require_approval: true}'), /:5: .*Did you mean requires_approval/],
    [entry('    annotations: {readonly: "no"}'), /:5: readonly must be true or false/],
    [
      entry('    input_schema: {}\n    schema_ref: a.yaml'),
      /:6: input_schema and schema_ref exclude each other/,
    ],
    [entry('    metadata: {x_scan: {format: 2}}'), /format 2.*Update x-scan/],
    [entry('  - module_id: a\n    target: PUT /todos/:id'), /:5: Two bindings have the ID a/],
    [entry('  - module_id: b\n    target: nowhere'), /:6: nowhere is no target/],
    [`k0: &k0 x\n${bomb}`, /aliases cannot be expanded/],
  ])('a mistake stops mountMcp, and is named (%#)', (text, message) => {
    const bindings = writeProject({ 'a.binding.yaml': text });
    expect(() => onExpress.mountMcp(todoApp(), { bindings })).toThrow(message);
  });

  test('UTF-16, CRLF, .yml, anchors and an empty document change nothing', () => {
    const folder = writeProject({
      'mes outils é/a.binding.yml': entry('    description: &d Café\n    documentation: *d\n---\n'),
    });
    const file = join(folder, 'mes outils é/a.binding.yml');
    writeFileSync(file, `\ufeff${readFileSync(file, 'utf8').replaceAll('\n', '\r\n')}`, 'utf16le');
    expect(load(todoApp(), { bindings: join(file, '..') }).modules).toMatchObject([
      { description: 'Café', documentation: 'Café' },
    ]);
  });
});
