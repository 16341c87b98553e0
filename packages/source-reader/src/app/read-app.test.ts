import { routeOf, scanApp } from '@x/scanner';
import { fixedAdapter } from '@x/scanner/internal';
import { readFiles } from './testing/read-files';

const EXPRESS = `const express = require('express'); const app = express(); const h = (req, res) => res.end();\n`;
const HONO = `import { Hono } from 'hono'; const app = new Hono(); export default app; const h = (c) => c.text('');\n`;
const ROUTER = `module.exports = require('express').Router().get('/', (req, res) => res.end());`;

const routesIn = ({ routes }) =>
  routes.map(({ method, path, conditional }) => `${method} ${path}${conditional ? ' ?' : ''}`).join(', ');
const warningsIn = ({ warnings }) => warnings.map(({ message }) => message);
const modulesIn = (app) => scanApp(fixedAdapter(app.framework, app)).modules;

describe('routes', () => {
  it.each([
    [`for (const [m, p] of [['get', '/a'], ['post', '/b']]) app[m](p, h);`, 'GET /a, POST /b'],
    [
      `const make = (n) => express.Router().get('/' + n, h); app.use('/x', make('a'), make('b'));`,
      'GET /x/a, GET /x/b',
    ],
    [
      `class A { router = express.Router(); constructor(p) { this.router.put(p, h); } } app.use(new A('/a').router);`,
      'PUT /a',
    ],
    [`app.route('/a').get(h).delete(h); app.get('env');`, 'GET /a, DELETE /a'],
    [
      `require('mongoose').connect().then(() => app.get('/a', h)); require('db').once('open', () => app.get('/b', h));`,
      'GET /a, GET /b',
    ],
    [
      `if (process.env.A) app.get('/a', h); else app.get('/b', h); app.get('/c', h);`,
      'GET /a ?, GET /b ?, GET /c',
    ],
    [
      `(() => { if (!process.env.A) return; app.get('/a', h); })(); (() => { if (!process.env.A) throw 1; app.get('/b', h); })();`,
      'GET /a ?, GET /b',
    ],
    [`app.get((process.env.BASE ?? '/api') + '/a', h);`, 'GET /api/a'],
    [`app.get((require('db').read().base || '/api') + '/a', h);`, 'GET /api/a ?'],
    [
      `const { z } = require('zod'); app.get(z.object({ BASE: z.string().default('/v1') }).parse(process.env).BASE, h);`,
      'GET /v1',
    ],
    [`try { app.use(require('./optional')); app.get('/a', h); } catch { app.get('/b', h); }`, 'GET /b'],
  ])('follows %s', (code, expected) => {
    expect(routesIn(readFiles({ 'app.js': EXPRESS + code }))).toBe(expected);
  });

  it('takes a path from the variables that it is given', () => {
    const files = { 'app.js': `${EXPRESS}app.get(process.env.BASE ?? '/api', h);` };
    expect(routesIn(readFiles(files, { env: { BASE: '/v2' } }))).toBe('GET /v2');
  });

  it('lists a folder of routes', () => {
    const code = `for (const file of require('fs').readdirSync(__dirname + '/routes')) app.use('/' + file.replace(/\\.js$/, ''), require('./routes/' + file));`;
    const app = readFiles({ 'app.js': EXPRESS + code, 'routes/a.js': ROUTER, 'routes/b.js': ROUTER });
    expect(routesIn(app)).toBe('GET /a, GET /b');
  });

  it('follows tsconfig paths and a workspace package that is not built', () => {
    const app = readFiles({
      'apps/api/src/main.ts': `${HONO}import { a } from '@/a.js'; import { b } from '@shop/b'; app.route('/a', a).route('/b', b);`,
      'apps/api/tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
      'apps/api/src/a.ts': `import { Hono } from 'hono'; export const a = new Hono().get('/', (c) => c.text(''));`,
      'package.json': '{ "workspaces": ["apps/*", "libs/*"] }',
      'libs/b/package.json': '{ "name": "@shop/b", "exports": { ".": "./dist/index.js" } }',
      'libs/b/src/index.ts': `export * from './b';`,
      'libs/b/src/b.ts': `import { Hono } from 'hono'; export const b = new Hono().basePath('/v1').post('/', (c) => c.text(''));`,
    });
    expect(routesIn(app)).toBe('GET /a, POST /b/v1');
  });

  it("applies the app's own decorators", () => {
    const code = `const Get = (path) => (target, key) => { app.get(path, target[key]); }; class A { @Get('/a') list() {} }`;
    expect(routesIn(readFiles({ 'app.ts': EXPRESS + code }))).toBe('GET /a');
  });

  it('locates a route where its path is written', () => {
    const [route] = readFiles({
      'app.js': `${EXPRESS}const add = (path) => app.get(path, h);\nadd('/a');`,
    }).routes;
    expect(route.facts).toEqual([
      { source: 'handler', location: { file: expect.stringMatching(/app\.js$/), line: 3 } },
    ]);
  });

  it('gives nothing for an entry that makes no app, and calls an exported factory', () => {
    expect(readFiles({ 'app.js': `module.exports = { a: 1 };` })).toBeUndefined();
    expect(
      routesIn(readFiles({ 'app.js': `exports.createApp = () => { ${EXPRESS} return app.get('/a', h); };` })),
    ).toBe('GET /a');
  });

  it.each([`{ hidden: true }`, `{ hidden: require('flags').isPrivate }`, `require('flags').options`])(
    'makes no tool of a route under tool(%s)',
    (options) => {
      const code = `app.use('/a', require('@x/express-adapter').tool(${options})); app.get('/a/b', h); app.get('/a/*rest', h); app.get('/cats', h);`;
      expect(modulesIn(readFiles({ 'app.js': EXPRESS + code })).map(({ id }) => id)).toEqual(['cats.list']);
    },
  );
});

describe('what is not followed', () => {
  it.each([
    [`app.use(require('settings').prefix, require('./router'));`, 'The path of this mount is not known'],
    [`app.get(require('settings').path, h);`, 'The path of this route is not known'],
    [
      `for (const name of require('settings').plugins) app.use('/a', require(name));`,
      'What is mounted here is not known',
    ],
    [
      `require('fs').readdirSync(process.env.DIR).forEach((file) => require(file));`,
      'Which file is loaded here is not known',
    ],
    [`require('auto-routes')(app);`, 'A router is handed to the package auto-routes'],
    [`require('./generated').register(app);`, './generated is not there'],
    [`const other = express.Router().get('/a', h);`, 'No mount of this router was found'],
    [`exports.later = () => app.get('/a', h);`, 'Start-up was not seen to add this route'],
  ])('warns of %s', (code, warning) => {
    const app = readFiles({ 'app.js': EXPRESS + code, 'router.js': ROUTER });
    expect(app.routes).toEqual([]);
    expect(warningsIn(app)).toContainEqual(expect.stringContaining(`app.js:2: ${warning}`));
  });

  it.each([
    `while (true) {}`,
    `for (let i = 0; ; i++) for (let j = 0; j >= 0; j++) for (let k = 0; k >= 0; k++);`,
    `const f = () => { f(); f(); f(); f(); f(); }; f();`,
    `let s = 'ab'; for (let i = 0; i < 99; i++) s += s;`,
    `let a = [1]; for (let i = 0; i < 99; i++) a = [...a, ...a];`,
    `let a = [h]; for (let i = 0; i < 99; i++) a = [a, a]; app.use(a);`,
    `'${'a'.repeat(99)}!'.replace(/(a+)+$/, '');`,
    `app.use('/again', app);`,
    `let r = express.Router(); for (let i = 0; i < 60; i++) r = express.Router().use('/a', r).use('/b', r); app.use(r);`,
    `require('./app'); process.exit(1); require('fs').rmSync(__filename); ) ] class {`,
    `x = ${'('.repeat(200)}1${')'.repeat(200)} ${'+ 1'.repeat(20_000)};`,
  ])('ends, and keeps what it found, on hostile code %#', (code) => {
    expect(routesIn(readFiles({ 'app.js': `${EXPRESS}app.get('/a', h);\n${code}` }))).toBe('GET /a');
  });
});

describe('inputs', () => {
  /** Such as `body.title: string!`, for the first route. */
  function inputsOf(files) {
    const [module] = modulesIn(readFiles(files, { withoutFacts: false }));
    const { properties, required = [] } = module.inputSchema;
    return routeOf(module)
      .inputs.map(
        ({ key, name, in: place }) =>
          `${place}.${name}: ${properties[key].type}${required.includes(key) ? '!' : ''}`,
      )
      .join(', ');
  }
  const TASK = 'body.title: string!, body.size: integer';
  const checking = (call) =>
    `app.post('/a', ((schema) => (req, res, next) => { ${call}; next(); })(task), h);`;

  it.each([
    [
      'zod',
      `const { z } = require('zod'); const task = z.object({ id: z.string(), title: z.string() }).omit({ id: true }).extend({ size: z.number().int().default(1) }); ${checking('schema.parse(req.body)')}`,
    ],
    [
      'Joi',
      `const Joi = require('joi'); const task = Joi.object().keys({ title: Joi.string().required(), size: Joi.number().integer() }); ${checking('schema.validate(req.body)')}`,
    ],
    [
      'yup',
      `const y = require('yup'); const task = y.object({ title: y.string().required(), size: y.number().integer() }); ${checking('schema.validate(req.body)')}`,
    ],
    [
      'valibot',
      `const v = require('valibot'); const task = v.object({ title: v.string(), size: v.optional(v.pipe(v.number(), v.integer())) }); ${checking('v.parse(schema, req.body)')}`,
    ],
    [
      'TypeBox',
      `const { Type } = require('@sinclair/typebox'); const { Value } = require('@sinclair/typebox/value'); const task = Type.Object({ title: Type.String(), size: Type.Optional(Type.Integer()) }); ${checking('Value.Check(schema, req.body)')}`,
    ],
    [
      'celebrate',
      `const { celebrate, Joi, Segments } = require('celebrate'); app.post('/a', celebrate({ [Segments.BODY]: { title: Joi.string().required(), size: Joi.number().integer() } }), h);`,
    ],
    [
      'express-validator',
      `const { body } = require('express-validator'); app.post('/a', body('title').isString(), body('size').optional().customSanitizer(Number).isInt(), h);`,
    ],
    [
      'tsoa',
      `const service = new (require('@tsoa/runtime').ExpressTemplateService)({ Task: { dataType: 'refObject', properties: { title: { dataType: 'string', required: true }, size: { dataType: 'integer' } } } });
      app.post('/a', (request, response) => service.getValidatedArgs({ args: { body: { in: 'body', name: 'body', ref: 'Task' } }, request, response }));`,
    ],
    [
      'swagger-jsdoc',
      `const spec = require('swagger-jsdoc')({ definition: { openapi: '3.0.0' }, apis: ['./*.js'] }); app.use('/docs', require('swagger-ui-express').setup(spec));
      /**
       * @openapi
       * /a: { post: { requestBody: { required: true, content: { application/json: { schema: { type: object, required: [title], properties: { title: { type: string }, size: { type: integer } } } } } } } }
       */
      app.post('/a', h);`,
    ],
  ])('reads %s', (_name, code) => {
    expect(inputsOf({ 'app.js': EXPRESS + code })).toBe(TASK);
  });

  it("reads a Mongoose model's fields, but for those that the app sets", () => {
    const code = `const { model, Schema } = require('mongoose'); const Task = model('Task', new Schema({ title: String, owner: { type: String } }));
      app.post('/a', (req, res) => { req.body.owner = req.user.id; Task.create(req.body); });`;
    expect(inputsOf({ 'app.js': EXPRESS + code })).toBe('body.title: string');
  });

  it('reads the field that a helper is asked for', () => {
    const code = `const read = (query, name) => query[name]; app.get('/a', (req, res) => res.json(read(req.query, 'page')));`;
    expect(inputsOf({ 'app.js': EXPRESS + code })).toBe('query.page: string');
  });

  it("reads hono-openapi's validator and name", () => {
    const files = {
      'app.ts': `${HONO}import { describeRoute, validator } from 'hono-openapi'; import { z } from 'zod';
        app.post('/a', describeRoute({ operationId: 'addTask' }), validator('json', z.object({ title: z.string(), size: z.int().optional() })), h);`,
    };
    expect(inputsOf(files)).toBe(TASK);
    expect(modulesIn(readFiles(files, { withoutFacts: false }))[0].id).toBe('add_task');
  });

  it('reads a DTO of nestjs-zod', () => {
    const main = `import { NestFactory } from '@nestjs/core'; import { Body, Controller, Module, Post } from '@nestjs/common';
      import { createZodDto } from 'nestjs-zod'; import { z } from 'zod';
      class Task extends createZodDto(z.object({ title: z.string(), size: z.int().optional() })) {}
      @Controller('a') class Tasks { @Post() add(@Body() task: Task) {} }
      @Module({ controllers: [Tasks] }) class App {}
      NestFactory.create(App);`;
    expect(inputsOf({ 'main.ts': main })).toBe(TASK);
  });
});
