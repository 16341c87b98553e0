// A TypeScript project as people write one: a file for each resource, whose inputs are known only by their types.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const ROUTES_PER_FILE = 5;

const COMPILER_OPTIONS = {
  target: 'es2023',
  module: 'node20',
  types: ['node'],
  strict: true,
  skipLibCheck: true,
  rootDir: 'src',
  outDir: 'dist',
};

const DECORATORS = { experimentalDecorators: true, emitDecoratorMetadata: true };

const RESOURCES = {
  express: (name) => `import { Router, type Request } from 'express';
export const ${name} = Router();
/** Lists them. */
${name}.get('/', (req, res) => void res.json({ page: req.query.page }));
${name}.post('/', (req: Request<{}, unknown, Fields>, res) => void res.status(201).json(req.body));
${name}.get('/:id', (req, res) => void res.json({ id: req.params.id }));
${name}.put('/:id', (req: Request<{ id: string }, unknown, Fields>, res) => void res.json(req.body));
${name}.delete('/:id', (_req, res) => void res.sendStatus(204));`,

  nest: (name) => `import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
@Controller('api/${name}')
export class ${name} {
  /** Lists them. */
  @Get() list(@Query('page') page?: string) { return { page }; }
  @Post() create(@Body() body: Fields) { return body; }
  @Get(':id') get(@Param('id') id: string) { return { id }; }
  @Put(':id') update(@Param('id') id: string, @Body() body: Fields) { return { id, ...body }; }
  @Delete(':id') remove(@Param('id') id: string) { return { id }; }
}`,

  hono: (name) => `import { Hono } from 'hono';
export const ${name} = new Hono();
/** Lists them. */
${name}.get('/', (c) => c.json({ page: c.req.query('page') }));
${name}.post('/', async (c) => c.json(await c.req.json<Fields>(), 201));
${name}.get('/:id', (c) => c.json({ id: c.req.param('id') }));
${name}.put('/:id', async (c) => c.json(await c.req.json<Fields>()));
${name}.delete('/:id', (c) => c.body(null, 204));`,
};

const APPS = {
  express: (names) => `import express from 'express';
export async function createApp() {
  const app = express().use(express.json());
${names.map((name) => `  app.use('/api/${name}', ${name});`).join('\n')}
  return app;
}`,

  nest: (names) => `import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
@Module({ controllers: [${names.join(', ')}] })
class AppModule {}
export const createApp = () => NestFactory.create(AppModule, { logger: false });`,

  hono: (names) => `import { Hono } from 'hono';
export async function createApp() {
  const app = new Hono();
${names.map((name) => `  app.route('/api/${name}', ${name});`).join('\n')}
  return app;
}`,
};

const LISTEN = {
  express: "export const listen = (app: any) => new Promise((done) => app.listen(0, '127.0.0.1', done));",
  nest: "export const listen = (app: any) => app.listen(0, '127.0.0.1');",
  hono: `import { serve } from '@hono/node-server';
export const listen = (app: any) =>
  new Promise((done) => serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1' }, done));`,
};

export function writeProject(folder, framework, routes) {
  const names = Array.from({ length: routes / ROUTES_PER_FILE }, (_, index) => `things${index}`);
  const resource = (name) =>
    `${RESOURCES[framework](name)}\ninterface Fields { ${name}Title: string; size?: number; state: 'new' | 'old' }`;
  const compilerOptions = { ...COMPILER_OPTIONS, ...(framework === 'nest' && DECORATORS) };
  const files = {
    'package.json': JSON.stringify({ type: 'module' }),
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'src/main.ts': "import { createApp, listen } from './app.js';\nawait listen(await createApp());",
    'src/app.ts': [
      ...names.map((name) => `import { ${name} } from './${name}.js';`),
      APPS[framework](names),
      LISTEN[framework],
    ].join('\n'),
    ...Object.fromEntries(names.map((name) => [`src/${name}.ts`, resource(name)])),
  };
  mkdirSync(join(folder, 'src'), { recursive: true });
  for (const [path, text] of Object.entries(files)) writeFileSync(join(folder, path), `${text}\n`);
  symlinkSync(join(import.meta.dirname, '../../../node_modules'), join(folder, 'node_modules'), 'junction');
}
