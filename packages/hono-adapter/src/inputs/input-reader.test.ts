import { runInThisContext } from 'node:vm';
import { sValidator } from '@hono/standard-validator';
import { createRoute, OpenAPIHono } from '@hono/zod-openapi';
import { zValidator } from '@hono/zod-validator';
import { Type } from '@sinclair/typebox';
import { routeOf, scanApp } from '@x/scanner';
import * as v from 'valibot';
import { z } from 'zod';
import { createAdapter } from '../create-adapter';
import { executorOf, MAJORS } from '../testing/majors';

const [four, five] = MAJORS;
// Node's own `require` loads ES modules, and large packages without compiling them.
const nodeRequire = runInThisContext('process')
  .getBuiltinModule('node:module')
  .createRequire(`${four.folder}/`);
const { Scalar } = nodeRequire('@scalar/hono-api-reference');
const ok = (c) => c.text('ok');
const Task = z.object({ title: z.string() });
const Page = z.object({ page: z.coerce.number().optional() });

const moduleOf = (app) => scanApp(createAdapter(app)).modules[0];
const inputsOf = (app) =>
  routeOf(moduleOf(app))
    .inputs.filter(({ name }) => name !== null)
    .map((input) => `${input.in} ${input.name} ${input.source}`);

describe.each(MAJORS)('inputs on $name', ({ Hono, load }) => {
  const { validator } = load('hono/validator');
  const { every } = load('hono/combine');
  const withHook = (target, schema) => zValidator(target, schema, () => undefined);

  test.each([
    ['json', Task, ['path id path', 'body title validator']],
    ['form', Task, ['path id path', 'body title validator']],
    ['query', Page, ['path id path', 'query page validator']],
    ['param', z.object({ id: z.uuid() }), ['path id validator']],
    ['header', z.object({ 'x-shop': z.string() }), ['path id path', 'header x-shop validator']],
    ['cookie', Task, ['path id path']],
  ])('the target %s', (target, schema, expected) => {
    expect(inputsOf(new Hono().post('/tasks/:id', zValidator(target, schema), ok))).toEqual(expected);
  });

  test.each([
    ['sValidator', sValidator('json', v.object({ title: v.string() }))],
    ['vValidator', four.load('@hono/valibot-validator').vValidator('json', v.object({ title: v.string() }))],
    ['a factory around zValidator', withHook('json', Task)],
    ['every()', every((c, next) => next(), zValidator('json', Task))],
  ])('%s', (_name, middleware) => {
    expect(inputsOf(new Hono().post('/tasks', middleware, ok))).toEqual(['body title validator']);
  });

  test('a validator given to use holds for the later routes under its path', () => {
    const app = new Hono()
      .use('/other/*', zValidator('query', Task))
      .use('/api/*', zValidator('query', Page));
    app.get('/api/tasks', ok).use(zValidator('query', Task));
    expect(inputsOf(app)).toEqual(['query page validator']);
  });

  test('a form is sent as a form', async () => {
    const app = new Hono().post('/tasks', zValidator('form', Task), (c) => c.json(c.req.valid('form')));
    expect(await (await executorOf(app)).call('tasks.create', { title: 'a b' })).toEqual({ title: 'a b' });
  });

  test('a check without a schema leaves the body open', () => {
    const app = new Hono().post(
      '/tasks',
      validator('json', (value) => value),
      ok,
    );
    expect(routeOf(moduleOf(app)).open).toContain('body');
  });

  test('the document that a route or Scalar serves is read', () => {
    const get = { parameters: [{ name: 'page', in: 'query' }] };
    const content = { openapi: '3.1.0', paths: { '/tasks': { get } } };
    for (const serve of [(c) => c.json(content), Scalar({ content })]) {
      expect(inputsOf(new Hono().get('/tasks', ok).get('/docs', serve))).toEqual(['query page openapi']);
    }
  });
});

describe('OpenAPIHono', () => {
  const content = { 'multipart/form-data': { schema: Page }, 'application/json': { schema: Task } };
  const config = (rest) => ({ method: 'put', path: '/{id}', responses: {}, ...rest });
  const params = z.object({ id: z.coerce.number() });

  test.each([{ required: true }, { required: false }, { hide: true }])('with %j', ({ required, hide }) => {
    const route = createRoute(config({ hide, request: { params, body: { content, required } } }));
    const app = new OpenAPIHono().route('/tasks', new OpenAPIHono().basePath('/v1').openapi(route, ok));
    expect(inputsOf(app)).toEqual(['path id validator', 'body title validator']);
  });

  test('what is only registered is not said to be enforced', () => {
    const app = new OpenAPIHono().put('/:id', ok);
    app.openAPIRegistry.registerPath(config({ request: { params, body: { content } } }));
    expect(inputsOf(app)).toEqual(['path id openapi', 'body title openapi']);
  });
});

test.each([
  ['arktype', 'arktypeValidator', () => nodeRequire('arktype').type({ title: 'string > 1' })],
  ['typebox', 'tbValidator', () => Type.Object({ title: Type.String({ minLength: 2 }) })],
  [
    'effect',
    'effectValidator',
    ({ Struct, String, minLength } = nodeRequire('effect/Schema')) =>
      Struct({ title: String.pipe(minLength(2)) }),
  ],
])('the validator for %s', (library, name, schema) => {
  const validator = nodeRequire(`@hono/${library}-validator`)[name]('json', schema());
  const { properties, required } = moduleOf(new four.Hono().post('/tasks', validator, ok)).inputSchema;
  expect(properties.title).toMatchObject({ type: 'string', minLength: 2 });
  expect(required).toEqual(['title']);
});

test('hono-openapi gives validators, descriptions and responses', () => {
  const { describeRoute, resolver, validator } = four.load('hono-openapi');
  const responses = { 200: { content: { 'application/json': { schema: resolver(Page) } } } };
  const described = describeRoute({ operationId: 'add_task', description: 'Add a task', responses });
  const app = new four.Hono().post('/tasks', described, validator('json', Task), ok);
  expect(inputsOf(app)).toEqual(['body title validator']);
  expect(moduleOf(app)).toMatchObject({ id: 'add_task', description: 'Add a task' });
  expect(routeOf(moduleOf(app)).output.properties).toHaveProperty('page');
});

test("Hono 5's defineHandler gives its schemas, also behind middleware", () => {
  const { defineHandler } = five.load('hono/handler');
  const handler = defineHandler({ query: Page, body: Task, response: Task })((c, next) => next(), ok);
  const app = new five.Hono().post('/tasks', handler);
  expect(inputsOf(app)).toEqual(['body title validator', 'query page validator']);
  expect(routeOf(moduleOf(app)).output.required).toEqual(['title']);
});
