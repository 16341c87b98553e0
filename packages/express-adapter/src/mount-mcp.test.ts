import { contextOf, defineModule, mountMcp } from '.';
import { listen } from './testing/listen';
import { VERSIONS } from './testing/versions';

const pong = (req, res) => res.json({ pong: true });
const notFound = (req, res) => res.status(404).send('lost');
const page = (req, res) => res.send('<html>');
const createError = (status) => Object.assign(new Error('lost'), { status });
const guard = (req, res, next) => (req.headers.authorization === 'key' ? next() : res.sendStatus(401));
const key = { headers: { authorization: 'key' } };

describe.each(VERSIONS)('mountMcp on $name', ({ express, any, major }) => {
  let warnings;
  const mount = (app, options = {}) => {
    warnings = [];
    return mountMcp(app, { onWarning: ({ message }) => warnings.push(message), ...options });
  };

  it('sees a new route and a new guard at once in a large app, and a replaced layer within a second', async () => {
    const router = express.Router();
    const app = express().use(express.json(), router);
    for (let index = 0; index < 150; index++) app.get(`/things${index}`, pong);
    mount(app, { include: ['late|other'] });
    const { rpc, toolNames } = await listen(app);
    expect(await toolNames()).toEqual([]);
    router.get('/late', pong);
    expect(await toolNames()).toEqual(['late-list']);

    router.stack[0] = express.Router().get('/other', pong).stack[0];
    const now = performance.now.bind(performance);
    const clock = jest.spyOn(performance, 'now').mockImplementation(() => now() + 1000);
    expect(await toolNames().finally(() => clock.mockRestore())).toEqual(['other-list']);

    router.use(guard);
    expect((await rpc('tools/list')).status).toBe(401);
  });

  it.each([
    ['fails', (req, res, next) => next(createError(402)), 402],
    ['sends the request elsewhere', (req, res, next) => ((req.url = '/login'), next()), 403],
  ])('leaves a request to the app where the last middleware %s', async (_what, middleware, status) => {
    const app = express().use(middleware);
    app.post('/login', (req, res) => res.sendStatus(403));
    app.use((error, req, res, _next) => res.sendStatus(error.status));
    mount(app);
    expect((await (await listen(app)).rpc('tools/list')).status).toBe(status);
  });

  it.each(['before', 'after'])('carries a body when mounted %s the body parser', async (when) => {
    const app = express();
    if (when === 'before') mount(app);
    app.use(express.urlencoded({ extended: false }), express.json());
    if (when === 'after') mount(app);
    app.post('/notes', (req, res) => res.json(req.body)).use(notFound);
    const { result } = await listen(app);
    const called = await result('tools/call', { name: 'notes-create', arguments: { body: { a: 1 } } });
    expect(called.structuredContent).toEqual({ a: 1 });
  });

  it.each([
    ['a 404 handler', (app) => app.use(notFound)],
    ['next(createError(404))', (app) => app.use((req, res, next) => next(createError(404)))],
    ['all(*)', (app) => app.all(any, notFound)],
    ['a fallback page', (app) => app.get(any, page).use(page)],
    ['a route for any one segment', (app) => app.post('/:slug', page).get('/:slug', page)],
    ['a router that ends in a 404', (app) => app.use(express.Router().use(notFound))],
    ['a sub-app that ends in a 404', (app) => app.use(express().use(notFound))],
    [
      'a docs page at the root',
      (app) => app.use(express.Router().use('/', [express.static(__dirname)], page)),
    ],
  ])('gets past %s, which still answers the rest, and past no guard', async (_what, addFallback) => {
    const app = express().get('/ping', pong);
    addFallback(app);
    app.use('/mcp', guard).use((error, req, res, _next) => res.status(error.status).send(error.message));
    const { send, rpc, toolNames } = await listen(app);
    const answer = async () => {
      const response = await send('/other');
      return [response.status, await response.text()];
    };
    const before = await answer();
    mount(app);
    expect(await toolNames(key)).toContainEqual(expect.stringMatching(/^ping/));
    expect((await rpc('tools/list')).status).toBe(401);
    expect((await send('/mcp', key)).status).toBe(405);
    expect(await answer()).toEqual(before);
    expect(warnings.filter((each) => each.includes('mountMcp'))).toEqual([]);
  });

  it.each([
    ['on the app', (app) => app.use(guard).use(notFound)],
    ['in a router that ends in a 404', (app) => app.use(express.Router().use(guard, notFound))],
    ['in a catch-all route', (app) => app.all(any, guard, notFound)],
    ['as a route', (app) => app.use(notFound).post('/mcp', guard)],
  ])('runs a guard that is %s', async (_where, addGuard) => {
    const app = addGuard(express());
    mount(app);
    const { rpc } = await listen(app);
    expect([(await rpc('tools/list')).status, (await rpc('tools/list', {}, key)).status]).toEqual([401, 200]);
  });

  it.each([
    ['closes the path', (app) => app.use('/mcp', notFound), 404],
    [
      'hides behind a 404',
      (app) => app.use((req, res, next) => (req.user ? next() : res.sendStatus(404))),
      404,
    ],
    ['denies everything', (app) => app.use((req, res) => res.sendStatus(403)), 403],
  ])('stays behind what %s, and warns once', async (_what, addBlock, status) => {
    const app = addBlock(express());
    mount(app);
    const { rpc } = await listen(app);
    expect([(await rpc('tools/list')).status, (await rpc('tools/list')).status]).toEqual([status, status]);
    expect(warnings).toEqual([expect.stringMatching(/Call mountMcp\(app\) above it/)]);
  });

  it('warns of a guard that comes too late', async () => {
    const app = express();
    mount(app);
    await (await listen(app.use('/mcp', guard))).toolNames();
    expect(warnings).toEqual([expect.stringMatching(/added after mountMcp/)]);
  });

  it('leaves settings open for the lines below it', async () => {
    const app = express();
    mount(app).registry.list();
    app.enable('strict routing').enable('case sensitive routing');
    app.set('query parser', major === 4 ? 'simple' : 'extended');
    const { send } = await listen(app.get('/Query', (req, res) => res.json(req.query)));
    expect([(await send('/query')).status, (await send('/Query/')).status]).toEqual([404, 404]);
    expect(await (await send('/Query?a[b]=1')).json()).toEqual(
      major === 4 ? { 'a[b]': '1' } : { a: { b: '1' } },
    );
  });

  it('serves a nested path, on a sub-app, beside a second endpoint', async () => {
    const sub = express().use('/api', express.Router().get('/ping', pong).use(notFound));
    const add = defineModule({ id: 'math.add', description: 'Add', execute: () => ({}) });
    mount(sub, { path: '/api/mcp' });
    mount(sub, { path: '/api/more', modules: [add], exclude: ['ping'] });
    const { toolNames } = await listen(express().use('/shop', sub));
    expect(await toolNames({ path: '/shop/api/mcp' })).toEqual([expect.stringMatching(/^api-ping/)]);
    expect(await toolNames({ path: '/shop/api/more' })).toEqual(['math-add']);
  });

  it('leaves a tool call for its own path to the app', async () => {
    const app = express().use(express.json());
    const { executor, registry } = mount(app);
    app.get('/pages/:slug', pong).get('/:slug', (req, res) => res.json(req.params));
    const { id } = registry.list().find((module) => !module.id.startsWith('pages'));
    expect(await executor.call(id, { slug: 'mcp' })).toEqual({ slug: 'mcp' });
  });

  it("carries a request's credentials and a call's chain through contextOf", async () => {
    const app = express();
    const { executor } = mount(app);
    app.get('/inners', guard, (req, res) => res.json(contextOf(req).callChain));
    app.get('/outers', async (req, res) => res.json(await executor.call('inners.list', {}, contextOf(req))));
    const { send, result } = await listen(app);
    expect(await (await send('/outers', key)).json()).toEqual(['inners.list']);
    expect((await result('tools/call', { name: 'outers-list' }, key)).structuredContent).toEqual({
      result: ['outers.list', 'inners.list'],
    });
  });

  it('closes the endpoint, and not the app', async () => {
    const app = express().get('/ping', pong);
    await mount(app).close();
    const { send, rpc } = await listen(app);
    expect([(await rpc('tools/list')).status, (await send('/ping')).status]).toEqual([503, 200]);
  });
});
