import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { Redis } from 'ioredis';
import mongoose from 'mongoose';
import pg from 'pg';
import { installedNodes } from '../../../node-versions/installed-nodes';
import { testRedis } from '../jobs/testing/test-redis';
import { startMariadb, startMongo, startPostgres } from './testing/databases';
import { scanInFull, snapshot } from './testing/drive-project';
import { writeProject } from './testing/write-project';

/** An app that writes as it starts, and then reads its prefix from the same database. */
const appThat = (startUp) =>
  writeProject({
    'server.mjs': `
      import express from 'express';
      const url = process.env.DATABASE_URL;
      ${startUp}
      express().get(prefix + '/notes', (_, response) => response.end()).listen(3000);`,
  });

const scan = (project, url, args = []) => scanInFull(project, { args, env: { DATABASE_URL: url } });

const sealedWith = (held) => ({
  mode: 'sealed',
  routes: ['GET /shop/notes'],
  heldBack: [expect.stringMatching(held)],
});

describe('PostgreSQL', () => {
  let postgres;
  beforeAll(async () => {
    postgres = await startPostgres();
    await postgres.query(`
      create table settings (id serial, prefix text);
      insert into settings (prefix) values ('/shop');
      create function purge() returns int language sql as 'delete from settings returning 1'`);
  });

  const WRITES = `
    await query('create table migrations (name text); drop table if exists settings');
    await query('insert into settings (prefix) values ($1)', ['/other']);
    await query("select ';'; /* ; */ delete from settings");
    await query("notify jobs, 'go'");
    await query("select pg_notify('jobs', 'go')");
    await query("select nextval('settings_id_seq')");
    await query('with gone as (delete from settings returning 1) select * from gone');
    await query('select purge()');
    await query('set default_transaction_read_only = off');
    await query("select set_config('default_transaction_read_only', 'off', false)");
    await query('begin read write');
    await query('select purge()');
    await query('commit');
    await query('begin');
    await query('update settings set prefix = $1', ['/other']);
    const [{ prefix }] = await query('select prefix from settings where id = $1', [1]);
    await query('commit');`;
  const withPg = (options) => `
    import pg from 'pg';
    const client = new pg.Client({ connectionString: url, ${options} });
    await client.connect();
    const query = (...args) => client.query(...args).then(({ rows }) => rows);`;

  test.each([
    ['pg', withPg('')],
    ['pg over TLS', withPg('ssl: { rejectUnauthorized: false }')],
    ['postgres.js', `import postgres from 'postgres'; const query = postgres(url, { max: 1 }).unsafe;`],
  ])('is read and not written through %s', async (_, client) => {
    const listener = new pg.Client(postgres.url);
    const notified = jest.fn();
    await listener.on('notification', notified).connect();
    await listener.query('listen jobs');
    const before = postgres.dump();

    const report = await scan(appThat(client + WRITES), postgres.url);
    await listener.query('select 1').finally(() => listener.end());

    expect(report).toMatchObject(sealedWith(/\d+ database writes \(PostgreSQL\)/));
    expect(postgres.dump()).toBe(before);
    expect(notified).not.toHaveBeenCalled();
  });

  test('is not used behind a pooler that drops the read-only setting', async () => {
    const target = new URL(postgres.url);
    const pooler = createServer((client) => {
      const server = connect(Number(target.port), '127.0.0.1');
      client.once('data', (startUp) => {
        server.write(startUp.toString('latin1').replace('read_only\0on', 'read_only\0no'), 'latin1');
        pipeline(client, server, client, () => server.destroy());
      });
    }).listen(0, '127.0.0.1');
    await once(pooler, 'listening');
    const project = appThat(`${withPg('')} await query('select purge()'); const prefix = '/shop';`);
    const before = postgres.dump();

    const url = postgres.url.replace(target.port, pooler.address().port);
    const { warnings } = await scan(project, url).finally(() => pooler.close());

    expect(warnings).toEqual([expect.stringMatching(/not read-only[^]*--live/)]);
    expect(postgres.dump()).toBe(before);
  });

  test('a loop that ends only once its writes work is ended', async () => {
    const project = appThat(`${withPg('')}
      client.on('error', () => undefined);
      const [{ prefix }] = await query('select prefix from settings');
      while ((await query('select 1 from settings')).length > 0) await query('delete from settings');`);

    expect(await scan(project, postgres.url)).toMatchObject(sealedWith(/database writes/));
  });

  test('--live writes, and waits for a slow query, also one after listening', async () => {
    const project = appThat(`
      import pg from 'pg';
      const pool = new pg.Pool({ connectionString: url });
      const { rows: [{ prefix }] } = await pool.query('select prefix, pg_sleep(3) from settings');
      setImmediate(async () => {
        const client = await pool.connect();
        await client.query('select pg_sleep(1)');
        await client.query('create table made_live ()');
      });`);

    const report = await scan(project, postgres.url, ['--live']);

    expect(report).toMatchObject({ mode: 'live', routes: ['GET /shop/notes'], warnings: [] });
    expect(postgres.dump()).toContain('made_live');
  });
});

test('Redis is read and not written', async () => {
  const server = await testRedis();
  await server.start();
  const redis = new Redis(server.url);
  const heard = jest.fn();
  await redis.mset('prefix', '/shop', 'visits', 1);
  await redis.rpush('jobs', 'first');
  const subscriber = redis.duplicate().on('message', heard);
  await subscriber.subscribe('news');
  const project = appThat(`
    import { Redis } from 'ioredis';
    const redis = new Redis(url);
    redis.duplicate().blpop('jobs', 0);
    await redis.set('prefix', '/other'.repeat(50_000));
    await redis.multi().incr('visits').expire('visits', 1).exec();
    await redis.pipeline().getdel('prefix').lpop('jobs').flushall().exec();
    await redis.eval("return redis.call('del', 'prefix')", 0);
    await redis.publish('news', 'started');
    await redis.config('SET', 'maxmemory', '1');
    const prefix = await redis.get('prefix');`);
  const before = await redis.info('persistence');

  const report = await scan(project, server.url);
  const after = await redis.info('persistence');
  const [, memory] = await redis.config('GET', 'maxmemory');
  await Promise.all([redis.quit(), subscriber.quit()]);

  const changes = (info) => /rdb_changes_since_last_save:\d+/.exec(info)[0];
  expect(report).toMatchObject(sealedWith(/10 database writes \(Redis\)/));
  expect([changes(after), memory]).toEqual([changes(before), '0']);
  expect(heard).not.toHaveBeenCalled();
});

test('MariaDB is read and not written', async () => {
  const mariadb = await startMariadb();
  await mariadb.query("create table settings as select '/shop' as prefix");
  await mariadb.query('create function wipe() returns int begin delete from settings; return 1; end');
  const project = appThat(`
    import mysql from 'mysql2/promise';
    const connection = await mysql.createConnection({ uri: url, multipleStatements: true });
    await connection.query('select wipe()');
    await connection.query('set session transaction read write');
    await connection.query('select wipe()');
    await connection.query("select 'it\\\\'s'; drop table settings");
    await connection.execute('update settings set prefix = ?', ['/other']);
    const [[{ prefix }]] = await connection.execute('select prefix from settings where 1 = ?', [1]);`);
  const before = mariadb.dump();

  expect(await scan(project, mariadb.url)).toMatchObject(sealedWith(/3 database writes \(MySQL\)/));
  expect(mariadb.dump()).toBe(before);
});

test('MongoDB is read and not written', async () => {
  const { url } = await startMongo();
  const { db, client } = await mongoose.createConnection(url).asPromise();
  await db.collection('settings').insertOne({ prefix: '/shop' });
  const dump = async () => [
    await db.command({ dbHash: 1 }).then(({ collections }) => collections),
    await db.collection('settings').indexes(),
  ];
  const project = appThat(`
    import mongoose from 'mongoose';
    const Setting = mongoose.model('Setting', new mongoose.Schema({ prefix: { type: String, index: true } }));
    mongoose.model('Other', new mongoose.Schema({}));
    await mongoose.connect(url);
    await Setting.create({ prefix: '/other' });
    await Setting.collection.deleteMany({}, { writeConcern: { w: 0 } });
    await Setting.findOneAndUpdate({}, { prefix: '/other' });
    await Setting.aggregate([{ $out: 'copy' }]);
    await mongoose.connection.dropDatabase();
    const [{ prefix }] = await Setting.aggregate([{ $limit: 1 }]);`);
  const before = await dump();

  const report = await scan(project, url);
  const after = await dump().finally(() => client.close());

  expect(report).toMatchObject(sealedWith(/database writes \(MongoDB\)/));
  expect(after).toEqual(before);
});

test.each([
  ['node:sqlite', `const { DatabaseSync: Database } = require('node:sqlite');`],
  ['better-sqlite3', `const Database = require('better-sqlite3');`],
])('SQLite is read and not written through %s', async (_, driver) => {
  const { node } = installedNodes().at(-1);
  const open = `${driver} const db = new Database('shop.db'); db.exec('pragma journal_mode = wal');`;
  const project = writeProject({
    'server.js': `${open}
      const { prefix } = db.prepare('select prefix from settings').get();
      db.exec('drop table settings; create table notes (text)');
      db.prepare('select * from notes').all();
      new Database('new.db').exec('create table other (id)');
      for (const sql of ["vacuum into 'copy.db'", "attach 'shop.db' as real; drop table real.settings"])
        require('assert').throws(() => db.exec(sql), /held back by x-scan/);
      require('express')().get(prefix + '/notes', (_, response) => response.end()).listen(3000);`,
  });
  // Killed, so that the row is still in the write-ahead log, as it is while a server runs.
  const seed = `${open} db.exec("create table settings as select '/shop' as prefix"); process.kill(process.pid, 9);`;
  expect(() => execFileSync(node, ['-e', seed], { cwd: project })).toThrow(
    expect.objectContaining({ signal: 'SIGKILL' }),
  );
  const before = snapshot(project);

  expect(await scanInFull(project, { node })).toMatchObject(sealedWith(/2 files \(shop\.db, new\.db\)/));
  expect(before.map(([name]) => name)).toContain('shop.db-wal');
  expect(snapshot(project)).toEqual(before);
});
