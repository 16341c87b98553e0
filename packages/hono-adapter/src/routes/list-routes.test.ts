import { createRoute, OpenAPIHono, z } from '@hono/zod-openapi';
import { serveStatic } from '@hono/node-server/serve-static';
import { routeOf, scanApp } from '@x/scanner';
import { createAdapter } from '../create-adapter';
import { MAJORS } from '../testing/majors';
import { tool } from '../tool';

const ok = (c) => c.text('ok');
const mw = async (c, next) => {
  await next();
};
const auth = (c, next) => (c.req.header('authorization') ? next() : c.json({ error: 'Who?' }, 401));
const toLogin = (c, next) => (c.get('user') ? next() : c.redirect('/login'));
const wrap = (handler) => (c, next) => handler(c, next);

const scanned = (app) => scanApp(createAdapter(app));
const toolsOf = (app) =>
  scanned(app)
    .modules.map((module) => `${routeOf(module).method} ${routeOf(module).path}`)
    .sort();
const handlersOf = (app) =>
  createAdapter(app)
    .listRoutes()
    .routes.map(({ handlers }) => handlers);

describe.each(MAJORS)('routes on $name', ({ name, Hono, load }) => {
  test('a sub-app with onError and middleware gives one tool, with the functions as written', () => {
    const sub = new Hono().get('/x', mw, ok).onError(ok);
    const app = new Hono().use('*', mw).route('/', sub);
    expect(toolsOf(app)).toEqual(['GET /x']);
    expect(handlersOf(new Hono().route('/v1', app.onError(ok)))).toEqual([[mw, ok]]);
  });

  test('paths are whole under basePath and nested sub-apps', () => {
    const repos = new Hono().basePath('/repos').get('/', ok).get('/:id', ok);
    const app = new Hono().basePath('/api').route('/orgs/:org', new Hono().route('/', repos));
    expect(toolsOf(app)).toEqual(['GET /api/orgs/:org/repos', 'GET /api/orgs/:org/repos/:id']);
  });

  test('on() gives each method on each path', () => {
    const app = new Hono().on(['put', 'PURGE'], ['/a', '/b'], mw, ok);
    expect(toolsOf(app)).toEqual(['PURGE /a', 'PURGE /b', 'PUT /a', 'PUT /b']);
  });

  test('all() gives tools, and use() gives none', () => {
    const app = new Hono().use('/guarded', auth).use('/wrapped', wrap(auth)).all('/echo', ok).all('*', ok);
    expect(toolsOf(app)).toEqual(
      ['DELETE', 'GET', 'PATCH', 'POST', 'PUT'].map((method) => `${method} /echo`),
    );
  });

  test('middleware that is registered apart joins the route on its path', () => {
    const app = new Hono().use('/x/:key', mw).post('/x/:id', auth).get('/y', ok).post('/x/:name', ok);
    expect(handlersOf(app.post('/x/:name', mw, ok))).toEqual([[ok], [mw, auth, ok]]);
    expect(toolsOf(app)).toEqual(['GET /y', 'POST /x/:name']);
  });

  test.each([
    ['plain', mw],
    ['refusing', auth],
    ['wrapped', wrap(auth)],
    ['bound', auth.bind(null)],
    ['variadic', (...given) => auth(...given)],
    ['caching', (c, next) => (c.get('hit') ? c.json(c.get('hit')) : next())],
    ["Hono's etag", load('hono/etag').etag()],
    ["Hono's basicAuth", load('hono/basic-auth').basicAuth({ username: 'a', password: 'b' })],
  ])('%s middleware on one method is no tool', (_kind, middleware) => {
    const app = new Hono().get('/x/*', middleware).get('/x/a', middleware).get('/x/a', ok);
    expect(toolsOf(app)).toEqual(['GET /x/a']);
  });

  test('a guard on one value of a parameter is no tool', () => {
    const app = new Hono().get('/users/root', auth).get('/users/admin', toLogin).get('/users/:id', ok);
    expect(toolsOf(app)).toEqual(['GET /users/:id']);
  });

  test('wrapped handlers on paths that overlap are all tools', () => {
    const app = new Hono().get('/users/me', wrap(ok)).get('/users/:id', wrap(ok));
    expect(toolsOf(app)).toEqual(['GET /users/:id', 'GET /users/me']);
  });

  test.each([
    ['redirects', toLogin],
    ['leaves the answer to another function', (c, next) => (c.get('found') ? ok(c) : next())],
    ['has its status in a variable', (c, next) => (c.get('found') ? c.json({}, c.get('status')) : next())],
  ])('a function that %s or passes on is a tool where it stands alone', (_kind, handler) => {
    expect(toolsOf(new Hono().get('/go/:slug', handler).post('/mcp', auth))).toEqual(['GET /go/:slug']);
  });

  test.each([
    ['declares next', (c, _next) => c.text('ok')],
    ['destructures', ({ json }, _next) => json({ a: 1, b: 2 })],
    ['may pass on', (c, next) => (c.req.query('a') ? c.json({ a: [1, 2], b: ')' }) : next())],
    ['is wrapped', wrap(ok)],
    ['is bound', ok.bind(null)],
    ['is variadic', (...given) => ok(...given)],
  ])('a handler that %s is a tool', (_kind, handler) => {
    const app = new Hono().get('/a/:id', auth, handler).get('/files/*', handler).get('*', ok);
    expect(toolsOf(app)).toEqual(['GET /a/:id', 'GET /files/*']);
  });

  test('a marker makes a route of what looks like middleware', () => {
    const app = new Hono()
      .post('/a', wrap(mw), mw)
      .post('/b', tool(), mw)
      .use('/c', tool({ tags: ['c'] }));
    expect(toolsOf(app)).toEqual(['POST /b']);
  });

  test('a marker given to use() holds for the routes under it', () => {
    const app = new Hono()
      .use('/admin/*', tool({ hidden: true }), auth)
      .get('/admin/users', ok)
      .get('/a', ok);
    expect(toolsOf(app)).toEqual(['GET /a']);
  });

  test('static files are no tools', () => {
    const app = new Hono().get('/logo', serveStatic({ path: __filename }));
    app.get('/assets/*', load('hono/serve-static').serveStatic({ getContent: async () => null }));
    expect(createAdapter(app).listRoutes().routes).toEqual([]);
  });

  test('a mounted app and a WebSocket each give a warning and no tool', () => {
    const other = () => new Response('other');
    const app = new Hono().get(
      '/live',
      load('hono/ws').defineWebSocketHelper(other)(() => ({})),
    );
    if (name === 'Hono 4') app.mount('/old', other);
    else app.all('/old/*', load('hono/mount').mount(other));
    expect(scanned(app)).toMatchObject({
      modules: [],
      warnings: [
        { route: 'GET /live', message: expect.stringContaining('WebSocket') },
        { route: 'ALL /old/*', message: expect.stringContaining('route()') },
      ],
    });
  });

  test('listing leaves the app open to more routes', async () => {
    const app = new Hono().get('/a', ok);
    createAdapter(app).listRoutes().routes[0].matches('/a');
    expect((await app.get('/b', ok).request('/b')).status).toBe(200);
  });
});

test("OpenAPIHono's routes take their names and descriptions from it, and its document is no tool", () => {
  const route = createRoute({
    method: 'get',
    path: '/{id}',
    operationId: 'find_pet',
    summary: 'Find a pet',
    tags: ['pets'],
    request: { params: z.object({ id: z.string() }) },
    responses: {},
  });
  const app = new OpenAPIHono().basePath('/api').route('/pets', new OpenAPIHono().openapi(route, ok));
  app.doc('/doc', { openapi: '3.0.0', info: { title: 'Pets', version: '1' } });
  expect(scanned(app).modules).toMatchObject([{ id: 'find_pet', description: 'Find a pet', tags: ['pets'] }]);
  expect(toolsOf(app)).toEqual(['GET /api/pets/:id']);
});

test.each([
  [undefined, 'undefined'],
  [() => {}, 'a function'],
  [Promise.resolve(), 'Await it'],
  [{ fetch() {} }, 'Pass the app that it calls'],
  [{ default: {} }, 'default export'],
])('%p is refused as no Hono app', (value, hint) => {
  expect(() => createAdapter(value)).toThrow(new RegExp(`^Expected a Hono app.*${hint}`));
});
