import { call } from '../cli/testing/sdk-clients';
import { scanProject, withClient } from './testing/drive-project';
import { writeProject } from './testing/write-project';

test.each([
  ['module', 'wrangler.toml', 'main = "src/api.ts"\n[vars]\nLIMIT = 5'],
  ['commonjs', 'wrangler.jsonc', '{ "main": "src/api.ts", /* per page */ "vars": { "LIMIT": 5 }, }'],
])('a Worker (%s) is served with the variables of %s and .dev.vars', async (type, configFile, config) => {
  const project = writeProject({
    'package.json': { type },
    [configFile]: config,
    '.dev.vars': 'TOKEN="secret"',
    'node_modules/for-bundlers/package.json': { type: 'module', main: 'index.js' },
    'node_modules/for-bundlers/index.js': `export { path } from './paths';`,
    'node_modules/for-bundlers/paths/index.js': `export const path = '/settings';`,
    'src/api.ts': `
      import { DurableObject, env } from 'cloudflare:workers';
      import { path } from 'for-bundlers';
      import { Hono } from 'hono';
      export class Counter extends DurableObject {}
      const app = new Hono().get(path, (c) => {
        c.executionCtx.waitUntil(Promise.resolve());
        return c.json({ limit: c.env.LIMIT, token: env.TOKEN });
      });
      export default { fetch: (request, bindings, context) => app.fetch(request, bindings, context) };`,
  });

  await withClient(project, async (client) => {
    expect(await call(client, 'settings-get')).toEqual({ limit: 5, token: 'secret' });
  });
});

test('a Bun app is scanned, and its libraries still find themselves on Node', async () => {
  const project = writeProject(
    {
      'package.json': { type: 'module', scripts: { dev: 'bun --hot index.ts' } },
      '.env': 'BASE=/api',
      'node_modules/runtime/index.js': `exports.name = typeof Bun === 'undefined' ? 'node' : 'bun';`,
      'index.ts': `
      import { Database } from 'bun:sqlite';
      import { Hono } from 'hono';
      import { serveStatic } from 'hono/bun';
      import { name } from 'runtime';
      const rows = new Database('app.db').query('select 1');
      const app = new Hono().basePath(Bun.env.BASE).get(name, (c) => c.json(rows.all()));
      app.use('/static/*', serveStatic({ root: '.' }));
      console.log(Bun.serve({ port: 3000, fetch: app.fetch }).url.href);`,
    },
    { packagesOf: 'tools/versions/previous-majors' },
  );

  expect(await scanProject(project)).toEqual({ routes: ['GET /api/node'], warnings: [] });
});
