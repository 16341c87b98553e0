import { execFileSync } from 'node:child_process';
import { BIN } from '../cli/testing/start-command';
import { holdPort, scanProject } from './testing/drive-project';
import { writeProject } from './testing/write-project';

test('TypeScript with aliases that listens after an await: its port stays shut and its timer is ignored', async () => {
  const project = writeProject({
    'package.json': { scripts: { start: 'node dist/main.js' } },
    'tsconfig.json': { compilerOptions: { outDir: 'dist', paths: { '@/*': ['./src/*'] } } },
    'src/notes.ts': `
      import { Router } from 'express';
      export const notes: Router = Router().get('/:id', (_, response) => response.end());`,
    'src/main.ts': `
      import * as express from 'express';
      import { notes } from '@/notes';
      async function main(): Promise<void> {
        setInterval(() => undefined, 1000);
        const app = express();
        await new Promise((resolve) => setTimeout(resolve, 100));
        app.use('/notes', notes);
        app.listen(Number(process.env.PORT), '127.0.0.1', (error?: Error) => {
          app.get(error ? '/port-taken' : '/listening', (_, response) => response.end());
        });
      }
      if (require.main === module) void main();`,
  });
  const { port, release } = await holdPort();

  const scan = await scanProject(project, { env: { PORT: port } }).finally(release);

  expect(scan).toEqual({ routes: ['GET /listening', 'GET /notes/:id'], warnings: [] });
});

test('an ES module with top-level await, which imports TypeScript, JSON and CommonJS', async () => {
  const project = writeProject({
    'package.json': { type: 'module' },
    'settings.json': { base: '/v2' },
    'legacy.cjs': `exports.name = 'old';`,
    'items.ts': `
      import { Hono } from 'hono';
      import settings from './settings.json' with { type: 'json' };
      enum Path { One = '/:id' }
      export default new Hono().delete(Path.One, (c) => c.json(settings));`,
    'server.js': `
      import { serve } from '@hono/node-server';
      import { Hono } from 'hono';
      import { name } from './legacy.cjs';
      import settings from './settings.json';
      const { default: items } = await import('./items.js');
      serve(new Hono().basePath(settings.base).route(name, items));`,
  });

  expect(await scanProject(project)).toEqual({ routes: ['DELETE /v2/old/:id'], warnings: [] });
});

test('an exported app gets variables from the environment, then the dev script, then .env', async () => {
  const project = writeProject({
    'package.json': {
      scripts: { dev: 'cross-env A=script B="script" E=production F=$HOME node --env-file=local.env app.js' },
    },
    'local.env': 'B=named\nC=named',
    '.env': [...'ABCDEF'].map((name) => `${name}=dotenv`).join('\n'),
    'app.js': `
      const path = [...'ABCDEF'].map((name) => '/' + process.env[name]).join('');
      module.exports = require('express')().get(path, (_, response) => response.end());`,
  });

  const { routes } = await scanProject(project, { args: ['app.js'], env: { A: 'shell' } });

  expect(routes).toEqual(['GET /shell/script/named/dotenv/dotenv/dotenv']);
});

test('an exported factory is called', async () => {
  const project = writeProject({
    'app.mjs': `
      import express from 'express';
      export const createApp = async () => express().post('/made', (_, response) => response.end());`,
  });

  expect(await scanProject(project)).toEqual({ routes: ['POST /made'], warnings: [] });
});

test('a terminal shows progress on one line, which makes way for the report', () => {
  const cwd = writeProject({
    'server.ts': `import express from 'express'; express().get('/notes', (_, response) => response.end()).listen(3000);`,
  });
  const erase = '\r\x1b[2K';
  const env = { ...process.env, TERM: 'xterm', NO_COLOR: '1', NODE: process.execPath, BIN };

  // `script` gives the command a terminal.
  const shown = execFileSync('script', ['-qec', '"$NODE" "$BIN"', '/dev/null'], {
    cwd,
    env,
    encoding: 'utf8',
  });

  const [report, ...progress] = shown.split(erase).reverse();
  expect(progress).toEqual(
    expect.arrayContaining(['Starting server.ts…', 'Starting server.ts: Compiling server.ts']),
  );
  expect(report).toMatch(/^Express app in server\.ts/);
});
