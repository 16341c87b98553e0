import { runCommand } from '../cli/testing/start-command';
import { closedPort, holdPort, scanProject } from './testing/drive-project';
import { writeProject } from './testing/write-project';

describe('an app that connects before it adds routes', () => {
  const project = writeProject({
    'server.mjs': `
      import express from 'express';
      import pg from 'pg';
      const address = { host: '127.0.0.1', port: Number(process.env.DB_PORT) };
      const app = express();
      const connection = await new pg.Pool(address).connect();
      connection.query('select 1').then(() => {
        new pg.Client(address).connect((error) => {
          if (error) throw error;
          app.get('/users', (_, response) => response.end()).listen(3000);
        });
      });`,
  });

  test('is scanned when the database refuses', async () => {
    expect(await scanProject(project, { env: { DB_PORT: await closedPort() } })).toEqual({
      routes: ['GET /users'],
      warnings: [expect.stringMatching(/^Scanned without pg, .*ECONNREFUSED/)],
    });
  });

  test('is scanned when the database never answers', async () => {
    const { port, release } = await holdPort();
    const { routes } = await scanProject(project, { env: { DB_PORT: port } }).finally(release);
    expect(routes).toEqual(['GET /users']);
  });

  test('is not served without the database', async () => {
    const { code, stderr } = await runCommand(['serve'], {
      cwd: project,
      env: { DB_PORT: await closedPort() },
    });
    expect(code).toBe(1);
    expect(stderr).toMatch(/ECONNREFUSED[^]*Start the service/);
  });
});

test('a client that retries for ever, and takes the listeners off each socket, does not hold a scan up', async () => {
  const project = writeProject({
    'node_modules/mariadb/index.js': `
      exports.query = () => new Promise(function retry() {
        const socket = require('net').connect(Number(process.env.DB_PORT), '127.0.0.1');
        socket.on('error', () => { socket.removeAllListeners(); setTimeout(retry, 200); });
      });`,
    'server.js': `require('mariadb').query().then(() => require('express')().get('/users', (_, response) => response.end()).listen(3000));`,
  });

  const { routes } = await scanProject(project, { env: { DB_PORT: await closedPort() } });

  expect(routes).toEqual(['GET /users']);
});

describe('an app whose install scripts did not run', () => {
  const appWith = (generator, specifier) => ({
    'prisma/schema.prisma': `
      generator client {
        ${generator}
      }
      enum Role {
        reader // the default
        editor @map("EDITOR")
        @@map("roles")
      }`,
    'node_modules/@prisma/client/index.js': `module.exports = require('.prisma/client/default');`,
    'node_modules/hasher/index.js': `module.exports = require('./build/hasher.node');`,
    'server.ts': `
      import express from 'express';
      import { PrismaClient, Role } from '${specifier}';
      const salt = require('hasher').makeSalt();
      class Database extends PrismaClient {}
      new Database().$connect().then(() => {
        const app = express();
        for (const role of Object.values(Role)) app.get('/' + role, (_, response) => response.end(salt));
        app.listen(3000);
      });`,
  });
  const inPackage = appWith('provider = "prisma-client-js"', '@prisma/client');
  const inProject = appWith(
    'provider = "prisma-client"\noutput = "../generated/db"',
    './generated/db/client.js',
  );

  test.each([
    ['in node_modules', inPackage],
    ['in an ES module project', { ...inProject, 'package.json': { type: 'module' } }],
  ])('is scanned without its addon and its Prisma client %s', async (_, files) => {
    expect(await scanProject(writeProject(files))).toEqual({
      routes: ['GET /editor', 'GET /reader'],
      warnings: [
        expect.stringContaining('npx prisma generate'),
        expect.stringMatching(/hasher.*npm rebuild/),
      ],
    });
  });

  test('is not served', async () => {
    const { code, stderr } = await runCommand(['serve'], { cwd: writeProject(inPackage) });
    expect(code).toBe(1);
    expect(stderr).toContain('Run npx prisma generate');
  });
});

test.each([
  ['a later require by a library', 'server.js', `require('driver'); require('mapper').open();`],
  ['an import', 'server.mjs', `import { open } from 'driver'; open().exec();`],
])('a package that is not built is replaced for %s', async (_, entry, startUp) => {
  const project = writeProject({
    'node_modules/driver/index.js': `exports.open = require('./build/driver.node').open;`,
    'node_modules/mapper/index.js': `exports.open = () => require('driver');`,
    [entry]: `${startUp} import('express').then((express) => express.default().get('/notes', (_, response) => response.end()).listen(3000));`,
  });

  expect(await scanProject(project)).toEqual({
    routes: ['GET /notes'],
    warnings: [expect.stringMatching(/^Scanned without driver, .*npm rebuild/)],
  });
});
