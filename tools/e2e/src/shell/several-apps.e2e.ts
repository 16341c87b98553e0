import { call, connect, OLD_SDK } from '../cli/testing/sdk-clients';
import { BIN, runCommand } from '../cli/testing/start-command';
import { writeProject } from '../loading/testing/write-project';

const cwd = writeProject({
  'x-scan.yaml': `
skipSource: true
exclude: [admin]
extensionsDir: modules
apps:
  - entry: shop/app.js
    modulePrefix: shop
    exclude: [debug]
    headers: { X-API-Key: '\${SHOP_KEY}' }
  - entry: links/app.mjs
    framework: hono
    modulePrefix: links
    readOnly: true`,
  'shop/package.json': {},
  'shop/.env': 'DATABASE=shop-db\nONLY_SHOP=1',
  'shop/app.js': `
    const { basename } = require('node:path');
    const express = require('express');
    const app = express().use(express.json());
    const atStart = process.env.DATABASE;
    app.post('/state', (req, res) =>
      res.json({ atStart, now: process.env.DATABASE, folder: basename(process.cwd()), key: req.get('x-api-key') }));
    app.get('/admin', (req, res) => res.json({}));
    app.get('/debug', (req, res) => res.json({}));
    app.listen(3000);`,
  'links/package.json': {},
  'links/.env': 'DATABASE=links-db',
  'links/app.mjs': `
    import { basename } from 'node:path';
    import { env } from 'node:process';
    import { Hono } from 'hono';
    const atStart = process.env.DATABASE;
    export default new Hono()
      .get('/state', (c) => c.json({
        atStart, now: { ...env }.DATABASE, other: env.ONLY_SHOP, folder: basename(process.cwd()), key: c.req.header('x-api-key'),
      }))
      .post('/state', (c) => c.json({}));`,
  'modules/ping.js': `module.exports = {
    description: 'Answer',
    inputSchema: { type: 'object' },
    outputSchema: { type: 'object' },
    execute: () => ({ database: process.env.DATABASE ?? null }),
  };`,
});

test('each app has its own filters and prefix, and a list needs no secrets', async () => {
  const { code, stdout } = await runCommand(['list', '--json'], { cwd });
  expect([code, JSON.parse(stdout).map(({ id }) => id)]).toEqual([
    0,
    ['links.state.list', 'ping', 'shop.state.create'],
  ]);
});

test('one server calls each app with its own variables, folder and headers', async () => {
  const transport = new OLD_SDK.Stdio({
    command: process.execPath,
    args: [BIN, 'serve'],
    cwd,
    env: { SHOP_KEY: 'k1' },
    stderr: 'ignore',
  });
  const client = await connect(OLD_SDK, transport);
  try {
    const names = ['shop-state-create', 'links-state-list', 'ping'];
    expect(await Promise.all(names.map((name) => call(client, name)))).toEqual([
      { atStart: 'shop-db', now: 'shop-db', folder: 'shop', key: 'k1' },
      { atStart: 'links-db', now: 'links-db', folder: 'links' },
      { database: null },
    ]);
  } finally {
    await client.close();
  }
});

test('an app that runs alone finds the bindings that were written with the others', async () => {
  expect((await runCommand(['--output', 'yaml'], { cwd })).code).toBe(0);
  expect(await runCommand(['check', 'links/app.mjs'], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('match the app'),
  });
});
