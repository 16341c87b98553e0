import { execFileSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { copyFileSync, existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { runCommand } from '../cli/testing/start-command';
import { tempFolder } from '../jobs/testing/start-daemon';
import { scanInFull, scanProject, snapshot } from './testing/drive-project';
import { writeProject } from './testing/write-project';

const LISTEN = `require('express')().get('/notes', (_, response) => response.end()).listen(3000);`;

/** The app's assertions are its own view of the world. One that fails ends its start, or shows in a warning. */
const appThat = (startUp, files = {}) =>
  writeProject({
    'server.js': `
      const assert = require('node:assert/strict');
      const fs = require('node:fs');
      (async () => { ${startUp}; ${LISTEN} })();`,
    ...files,
  });

const UNHARMED = { mode: 'sealed', routes: ['GET /notes'], warnings: [] };

describe('files', () => {
  const WRITES = `
    const read = (path) => fs.readFileSync(path, 'utf8');
    fs.mkdirSync('logs/old', { recursive: true });
    await fs.promises.writeFile('logs/old/a.txt', 'a');
    assert.equal(read('logs/old/a.txt'), 'a');
    assert.equal(fs.realpathSync('logs/old'), __dirname + '/logs/old');
    assert.throws(() => fs.writeFileSync('absent/b.txt', ''), { code: 'ENOENT' });
    assert.throws(() => fs.writeFileSync('data/store.json', '', { flag: 'wx' }), { code: 'EEXIST' });
    await new Promise((done) => fs.createWriteStream('data/store.json', { flags: 'a' }).end('2', done));
    assert.equal(read('data/store.json'), '12');
    fs.symlinkSync(__dirname + '/data/kept.txt', 'link');
    fs.writeFileSync('link', 'through the link');
    fs.chmodSync(new URL('file://' + __filename), 0o600);
    fs.renameSync('uploads', 'data/uploads');
    await new Promise((done) => fs.unlink('data/gone.txt', done));
    assert.deepEqual((await fs.promises.readdir('data')).sort(), ['kept.txt', 'store.json', 'uploads']);
    assert.equal(read('data/uploads/one.png'), 'png');
    assert.equal(fs.existsSync('uploads/one.png'), false);
    fs.cpSync('data', 'backup', { recursive: true });
    assert.equal(read('backup/store.json'), '12');
    await fs.promises.rm('data', { recursive: true });
    fs.writeFileSync(fs.mkdtempSync(require('os').tmpdir() + '/') + '/pid', '1');
    fs.writeFileSync('logs/generated.js', 'module.exports = require("../package.json");');
    assert.deepEqual(require('./logs/generated'), {});
    process.on('exit', () => fs.writeFileSync(__dirname + '/bye', ''))`;
  const FILES = {
    'data/store.json': '1',
    'data/kept.txt': '',
    'data/gone.txt': '',
    'uploads/one.png': 'png',
  };

  test.each(['scan', 'list', 'export'])(
    '%s leaves them alone, while the app sees its own writes',
    async (command) => {
      const [project, temporary] = [appThat(WRITES, FILES), tempFolder()];
      const before = snapshot(project);

      const { code, stdout, stderr } = await runCommand([command], {
        cwd: project,
        env: { TMPDIR: temporary },
      });

      expect(stderr).not.toContain('warning');
      expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringContaining('notes') });
      expect(stdout + stderr).toMatch(/The seal held back \d+ files \(logs, /);
      expect(snapshot(project)).toEqual(before);
      expect(readdirSync(temporary)).toEqual([]);
    },
  );

  test('--output writes the bindings alone, and check nothing', async () => {
    const project = appThat(`fs.writeFileSync('pid', '1')`);

    expect((await runCommand(['--output', 'yaml'], { cwd: project })).code).toBe(0);
    expect((await runCommand(['check'], { cwd: project })).code).toBe(0);
    expect(readdirSync(project).sort()).toEqual(['bindings', 'package.json', 'server.js']);
  });

  test('--live writes them, and the same steps hold on the real disk', async () => {
    const project = appThat(WRITES, FILES);

    const report = await scanInFull(project, { args: ['--live'], env: { TMPDIR: tempFolder() } });

    expect(report).toMatchObject({ ...UNHARMED, mode: 'live' });
    expect(report).not.toHaveProperty('heldBack');
    expect(existsSync(join(project, 'backup/store.json'))).toBe(true);
  });
});

test('no request or datagram goes out', async () => {
  const reached = jest.fn();
  const http = createServer().on('connection', reached).listen(0, '127.0.0.1');
  const udp = createSocket('udp4').on('message', reached).bind(0, '127.0.0.1');
  await Promise.all([once(http, 'listening'), once(udp, 'listening')]);
  const [address, udpPort] = [`127.0.0.1:${http.address().port}`, udp.address().port];
  const project = appThat(`
    require('https').get('https://${address}');
    require('http2').connect('http://${address}');
    new (require('net').Socket)().connect(${http.address().port}, '127.0.0.1').end('PUB jobs');
    require('dgram').createSocket('udp4').send('started:1|c', ${udpPort}, '127.0.0.1');
    const resolver = new (require('dns').promises.Resolver)();
    resolver.setServers(['127.0.0.1:${udpPort}']);
    await resolver.resolve4('shop.test');
    await fetch('http://${address}/hooks', { method: 'POST' })`);

  const report = await scanInFull(project).finally(() => [http.close(), udp.close()]);

  expect(report).toMatchObject({
    ...UNHARMED,
    heldBack: [expect.stringContaining(`connections (${address}`)],
  });
  expect(reached).not.toHaveBeenCalled();
});

test('no program or thread starts, and no secret of its command line is shown', async () => {
  const project = appThat(
    `const { exec, execSync, fork, spawnSync } = require('child_process');
    execSync('TOKEN=secret touch one');
    assert.equal(spawnSync('touch', ['two']).status, 0);
    assert.deepEqual(await require('util').promisify(exec)('mkdir three'), { stdout: '', stderr: '' });
    fork('./job.js').send('go');
    new (require('worker_threads').Worker)('./job.js');
    process.kill(process.ppid);
    require('pino')({ transport: { target: 'pino/file', options: { destination: 'app.log' } } }).fatal('up')`,
    { 'job.js': `require('fs').writeFileSync('four', '');` },
  );
  const before = snapshot(project);

  const report = await scanInFull(project);

  expect(report).toMatchObject({
    ...UNHARMED,
    heldBack: [expect.stringContaining('programs (touch, mkdir, ')],
  });
  expect(snapshot(project)).toEqual(before);
});

test('native code that might write does not run, though its names are there', async () => {
  const project = appThat(
    `const queue = require('queue');
    assert.ok(Object.keys(queue).includes('ResolverFactory'));
    assert.notEqual(queue.sync(__dirname, './server.js').path, __filename)`,
    { 'node_modules/queue/index.js': `module.exports = require('./queue.node');` },
  );
  // Any real addon will do, under a name that the seal does not know.
  const findAddon = `require('oxc-resolver'); Object.keys(require.cache).find((file) => file.endsWith('.node'))`;
  const addon = execFileSync(process.execPath, ['-p', findAddon], { cwd: project, encoding: 'utf8' }).trim();
  copyFileSync(addon, join(project, 'node_modules/queue/queue.node'));

  expect(await scanInFull(project)).toMatchObject({
    ...UNHARMED,
    heldBack: [expect.stringContaining('1 native addon (queue)')],
  });
});

describe('timers and output', () => {
  const project = writeProject({
    'server.js': `
      const app = require('express')().post('/notes', (request, response) => response.json(request.body.text));
      console.log('BANNER');
      require('fs').writeSync(2, 'DESCRIPTOR');
      setTimeout(() => app.listen(3000, async () => {
        setInterval(() => console.error('PURGED'), 1);
        setTimeout(() => console.error('PURGED'), 1);
        require('timers/promises').setTimeout(60_000).then(() => console.error('PURGED'));
        setTimeout(() => app.get('/late', (_, response) => response.end()), 1);
      }), 50);`,
  });

  test('once the routes are known, only a timer that adds more fires', async () => {
    const report = await scanInFull(project, { args: ['--log-level', 'DEBUG'] });

    expect(report).toMatchObject({
      routes: ['GET /late', 'POST /notes'],
      heldBack: ['The seal held back 3 timers.'],
    });
    expect(report.stderr).toMatch(/BANNER\nDESCRIPTOR/);
    expect(report.stderr).not.toContain('PURGED');
  });

  test('what the app prints is hidden', async () => {
    expect((await scanInFull(project)).stderr).toBe('');
  });
});

describe('start-up goes on', () => {
  const DRIVER = {
    'node_modules/driver/index.js': `
      const connect = () => new Promise((_, reject) => require('net').connect(1, '127.0.0.1').on('error', reject));
      exports.connect = connect;
      exports.keepTrying = () => connect().catch(() => new Promise((done) => setTimeout(done, 20))).then(exports.keepTrying);
      exports.query = () => ({ then: (...handlers) => connect().then(...handlers) });
      exports.buffered = () => ({ then() {}, catch() {} });`,
  };

  test.each([
    ['a refusal', `await db.connect()`],
    ['a client that retries for ever', `await db.keepTrying()`],
    [
      'queries that fail or are buffered',
      `await db.connect(); await db.query(); await db.buffered(); await db.buffered()`,
    ],
    ['a result that is taken apart', `const { rows: [{ count }] } = await db.query(); count.toFixed()`],
    ['an exit', `await (async () => { await db.query().then(null, () => process.exit(1)); })()`],
    ['a helper that trips over a stand-in', `await (async () => JSON.parse(await db.query()))()`],
    ['a loop in the background', `(async () => { for (;;) await db.query(); })(); await db.buffered()`],
    [
      'a chain',
      `let steps = ''; await db.keepTrying().then(() => (steps += 'a')).then(() => (steps += 'b')); assert.equal(steps, 'ab')`,
    ],
  ])('past %s', async (_, startUp) => {
    const { routes } = await scanProject(appThat(`const db = require('driver'); ${startUp}`, DRIVER));
    expect(routes).toEqual(['GET /notes']);
  });

  test("with the app's own fallback, where it has one", async () => {
    const project = writeProject({
      ...DRIVER,
      'server.mjs': `
        import db from 'driver';
        import express from 'express';
        let prefix = '/api';
        try { prefix = (await db.query()).prefix; } catch { console.log('Using the default.'); }
        const version = await db.query().then((row) => row.version).catch(() => '/v1');
        express().get(prefix + version + '/notes', (_, response) => response.end()).listen(3000);`,
    });

    expect((await scanProject(project)).routes).toEqual(['GET /api/v1/notes']);
  });

  test('and says that a result is not known', async () => {
    const { warnings } = await scanProject(
      appThat(`const settings = await require('driver').query()`, DRIVER),
    );

    expect(warnings).toEqual([
      expect.stringMatching(
        /^Scanned without a result .* in server\.js.*held back by x-scan.*route or input[^]*--live/,
      ),
    ]);
  });

  test('and handlers are read as they were written', async () => {
    const project = writeProject({
      'server.ts': `
        import express from 'express';
        const app = express().use(express.json());
        Promise.all([]).then(async () => { await 0; app.post('/notes', async (request: express.Request<{}, {}, { text: string }>, response) => response.json((await request.body).tag)).listen(3000); });`,
    });

    const [sealed, live] = [await scanInFull(project), await scanInFull(project, { args: ['--live'] })];

    expect(sealed.modules).toEqual(live.modules);
    expect(sealed.modules[0].inputSchema.properties.text).toMatchObject({ type: 'string' });
  });
});

test.each([[[]], [['--live']]])('a slow step that works is waited for, with %j', async (args) => {
  const project = writeProject({
    'node_modules/sequelize/index.js': `
      exports.Sequelize = class { sync() { return new Promise((done) => setTimeout(() => done('/v1'), 3500)); } };`,
    'server.js': `
      const express = require('express');
      const inner = express().get('/items', (_, response) => response.end());
      new (require('sequelize').Sequelize)().sync().then((prefix) => express().use(prefix, inner).listen(3000));`,
  });

  expect(await scanProject(project, { args })).toEqual({ routes: ['GET /v1/items'], warnings: [] });
});
