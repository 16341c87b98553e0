import { zValidator } from '@hono/zod-validator';
import { routeOf, scanApp } from '@x/scanner';
import { z } from 'zod';
import { createAdapter } from '../create-adapter';
import { executorOf, MAJORS } from '../testing/majors';

const ok = (c) => c.text('ok');
const Task = z.object({ title: z.string() });
const Row = z.object({ title: z.string(), ownerId: z.number() });
const Page = z.object({ page: z.coerce.number().optional() });
const Update = z.object({ params: z.object({ id: z.uuid() }), body: Task });

const wrapped = (middleware) => (c, next) => middleware(c, next);
const validate = (schema) => async (c, next) => {
  c.set('body', schema.parse(await c.req.json()));
  await next();
};

describe.each(MAJORS)('schemas that the app applies itself, on $name', ({ Hono, load }) => {
  const { validator } = load('hono/validator');
  const inputsOf = (app) =>
    routeOf(scanApp(createAdapter(app)).modules[0])
      .inputs.filter(({ source, name }) => source !== 'path' || name === null)
      .map((input) => `${input.in} ${input.name}`);

  test.each([
    ['in the handler', [async (c) => c.json(Task.parse(await c.req.json()))], ['body title']],
    ['to the query', [(c) => c.json(Page.parse(c.req.query()))], ['query page']],
    [
      'over several parts',
      [async (c) => c.json(Update.parse({ params: c.req.param(), body: await c.req.json() }))],
      ['path id', 'body title'],
    ],
    ['in its own middleware', [validate(Task), ok], ['body title']],
    ['in validator()', [validator('json', (value) => Task.parse(value)), ok], ['body title']],
    ['through a wrapper', [wrapped(zValidator('json', Task)), ok], ['body title']],
    [
      'to what a validator gave',
      [zValidator('json', Task), (c) => c.json(Row.parse({ ...c.req.valid('json'), ownerId: 1 }))],
      ['body title'],
    ],
    ['nowhere, reading nothing', [ok], []],
    ['nowhere, reading a raw header', [(c) => c.json(c.req.raw.headers.get('cookie'))], []],
    ['nowhere, handing the request on', [(c) => c.env.OTHER.fetch(c.req.raw)], ['body null', 'query null']],
    ['nowhere, reading the URL', [(c) => c.text(new URL(c.req.url).search)], ['query null']],
  ])('%s', (_name, functions, expected) => {
    expect(inputsOf(new Hono().post('/tasks/:id', ...functions))).toEqual(expected);
  });

  test("Hono's own middleware adds no input", () => {
    const app = new Hono().use(
      load('hono/logger').logger(),
      load('hono/cors').cors(),
      load('hono/etag').etag(),
    );
    expect(inputsOf(app.post('/tasks', ok))).toEqual([]);
  });

  test('a parsed form is sent as a form', async () => {
    const app = new Hono().post('/tasks', async (c) => c.json(Task.parse(await c.req.parseBody())));
    expect(await (await executorOf(app)).call('tasks.create', { title: 'a' })).toEqual({ title: 'a' });
  });
});
