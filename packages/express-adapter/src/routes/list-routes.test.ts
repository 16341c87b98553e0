import { Session } from 'node:inspector';
import { createAdapter, Executor, Registry, scan, tool } from '..';
import { VERSIONS } from '../testing/versions';

const echo = (req, res) => res.json({ url: req.originalUrl, params: { ...req.params } });
const pass = (req, res, next) => next();
const routesOf = (app) => createAdapter(app).listRoutes().routes;
const listed = (app) => routesOf(app).map(({ method, path }) => `${method} ${path}`);

async function scanned(app) {
  const warnings = [];
  const modules = await scan(app, { onWarning: (warning) => warnings.push(warning) });
  const executor = new Executor(new Registry(modules));
  return { modules, warnings, ids: modules.map(({ id }) => id), call: executor.call.bind(executor) };
}

afterEach(() => jest.restoreAllMocks());

describe.each(VERSIONS)('routes of $name', ({ express, major, any }) => {
  const notes = () => express.Router({ mergeParams: true }).get('/', echo).get('/:id', echo);

  it('gives whole paths through nested routers', async () => {
    const app = express().use('/api/v1.0/', express.Router().use(express.Router().use('/notes', notes())));
    expect(listed(app)).toEqual(['GET /api/v1.0/notes', 'GET /api/v1.0/notes/:id']);
    const { ids, call } = await scanned(app);
    const id = ids.find((each) => each.endsWith('.get'));
    expect(await call(id, { id: 'a/b' })).toEqual({ url: '/api/v1.0/notes/a%2Fb', params: { id: 'a/b' } });
  });

  it.each([
    [
      ['/a', '/b/:org'],
      ['/a/x', '/b/:org/x'],
    ],
    [
      ['/:a/one', '/two/:b'],
      ['/:a/one/x', '/two/:b/x'],
    ],
    ['/org/:org', ['/org/:org/x']],
    ['/:from-:to', ['/:from-:to/x']],
    [/^\/(?:v1|v2)/, ['/v1/x', '/v2/x']],
    [major === 4 ? '/docs/:lang?' : '/docs{/:lang}', [major === 4 ? '/docs/:lang?/x' : '/docs{/:lang}/x']],
  ])('reads the mount %s', (mount, paths) => {
    const app = express().use(mount, express.Router().get('/x', echo));
    expect(routesOf(app).map(({ path }) => path)).toEqual(paths);
  });

  it('calls each path of an array, and a router that is mounted twice', async () => {
    const router = express.Router().get(['/x', '/y'], echo);
    const { ids, call } = await scanned(express().use(['/a', '/b'], router).use('/c', router));
    const urls = await Promise.all(ids.map(async (id) => (await call(id)).url));
    expect(urls.sort()).toEqual(['/a/x', '/a/y', '/b/x', '/b/y', '/c/x', '/c/y']);
  });

  it('keeps apart a mount and a route that use one parameter name', async () => {
    const { modules, call } = await scanned(express().use('/users/:id/notes', notes()));
    const keys = Object.keys(modules.find(({ id }) => id === 'users.notes.get').inputSchema.properties);
    expect((await call('users.notes.get', { [keys[0]]: 1, [keys[1]]: 2 })).url).toBe('/users/1/notes/2');
  });

  it('turns simple RegExps into tools, and warns of the others', async () => {
    const app = express()
      .use(/^\/v(\d+)/, express.Router().get(/^\/items\/(?<sku>[a-z]+)\/?$/, echo))
      .use(/^\/ab+c/, express.Router().get('/x', echo));
    const [simple, free] = routesOf(app);
    expect(simple.template).toEqual([
      { type: 'text', value: '/v' },
      { type: 'param', name: '0', pattern: '\\d+' },
      { type: 'text', value: '/items/' },
      { type: 'param', name: 'sku', pattern: '[a-z]+' },
    ]);
    expect(free.template).toBeUndefined();
    expect(['/abbc/x', '/ac/x', '/abcd/x'].map(free.matches)).toEqual([true, false, false]);
    const { modules, warnings, call } = await scanned(app);
    const [version] = Object.keys(modules[0].inputSchema.properties);
    expect((await call(modules[0].id, { [version]: 2, sku: 'pen' })).url).toBe('/v2/items/pen');
    expect(warnings).toContainEqual({ route: `GET ${free.path}`, message: expect.stringMatching(/pattern/) });
  });

  it('finds sub-apps, on an app and on a router', async () => {
    const sub = () => express().use('/notes', notes());
    const app = express()
      .use('/admin', express().use('/:team', sub()))
      .use('/r', express.Router().use('/s', sub()));
    app.use('/empty', express());
    expect(listed(app).filter((each) => each.endsWith(':id'))).toEqual([
      'GET /admin/:team/notes/:id',
      'GET /r/s/notes/:id',
    ]);
    expect((await (await scanned(app)).call('admin.notes.list', { team: 'a' })).url).toBe('/admin/a/notes');
  });

  it('stops at a cycle, and says so', () => {
    const router = express.Router().get('/x', echo);
    const adapter = createAdapter(express().use('/a', router.use('/again', router)));
    const { routes, warnings } = adapter.listRoutes();
    expect(routes.map(({ path }) => path)).toEqual(['/a/x']);
    expect(warnings[0].message).toMatch(/under \/a\/again .* inside itself/);
    expect(adapter.revision()).toBe(adapter.revision());
  });

  it('splits route() by method, and reports all() once', () => {
    const notAllowed = (req, res) => res.sendStatus(405);
    const onError = (error, req, res, _next) => res.end();
    const app = express().all('/any', pass, echo).all('/guarded', pass);
    app.route('/book').all(pass).get(echo, onError).put(echo).all(notAllowed);
    expect(
      routesOf(app).map(({ method, path, handlers, passesOn }) => [method, path, handlers, passesOn]),
    ).toEqual([
      ['ALL', '/any', [pass, echo], false],
      ['ALL', '/guarded', [pass], true],
      ['GET', '/book', [pass, echo], false],
      ['PUT', '/book', [pass, echo], false],
      ['ALL', '/book', [pass, notAllowed], false],
    ]);
  });

  it('fills optional and wildcard parts', async () => {
    const [optional, wildcard] = major === 4 ? ['/:page?', '*'] : ['{/:page}', '/*rest'];
    const app = express()
      .use('/posts', express.Router().get(optional, echo))
      .use('/files', express.Router().get(wildcard, echo));
    const { modules, call } = await scanned(app);
    const [files, posts] = modules.toSorted((a, b) => a.id.localeCompare(b.id));
    const [rest] = Object.keys(files.inputSchema.properties);
    expect((await call(posts.id)).url).toBe('/posts');
    expect((await call(posts.id, { page: 2 })).url).toBe('/posts/2');
    expect((await call(files.id, { [rest]: 'a/b.txt' })).url).toBe('/files/a/b.txt');
  });

  it('matches as strictly as the app does', () => {
    const strict = express().enable('strict routing').enable('case sensitive routing').get('/Notes/', echo);
    const paths = ['/Notes/', '/Notes', '/notes/'];
    expect(paths.map(routesOf(strict)[0].matches)).toEqual([true, false, false]);
    expect(paths.map(routesOf(express().get('/Notes/', echo))[0].matches)).toEqual([true, true, true]);
  });

  it('matches without leaving a trace on layers or RegExps', () => {
    const regexp = /^\/(\d+)$/g;
    const router = express.Router().get(regexp, echo).get('/:id', echo);
    const before = router.stack.map((layer) => ({ ...layer }));
    const [byRegExp, byName] = routesOf(express().use('/n', router));
    expect(['/n/1', '/n/1', '/n/x'].map(byRegExp.matches)).toEqual([true, true, false]);
    expect(byName.matches('/n/1')).toBe(true);
    expect(router.stack.map((layer) => ({ ...layer }))).toEqual(before);
    expect(regexp.lastIndex).toBe(0);
  });

  it('follows a wrapper that only forwards, also when its router comes late', () => {
    const late = new Function('let r; return [(req, res, next) => r(req, res, next), (v) => (r = v)]')();
    const routers = { main: notes() };
    const app = express().use('/late', late[0]);
    app.use('/maybe', (req, res, next) => (req.query.on ? routers.main(req, res, next) : next()));
    app.use('/plain', function (req, res, next) {
      routers.main.handle(req, res, next);
    });
    const adapter = createAdapter(app);
    const revision = adapter.revision();
    expect(adapter.listRoutes().warnings.map(({ message }) => /\/\w+/.exec(message)[0])).toEqual([
      '/late',
      '/maybe',
    ]);
    late[1](express.Router().get('/x', echo));
    expect(adapter.revision()).not.toBe(revision);
    expect(adapter.listRoutes().routes.map(({ path }) => path)).toEqual(['/late/x', '/plain', '/plain/:id']);
  });

  it('warns of routers that it cannot see into, and not of other middleware', () => {
    const getRouter = () => notes();
    const authenticate = () => pass;
    const app = express()
      .use((req, res, next) => pass(req, res, next))
      .use((req, res, next) => authenticate()(req, res, next))
      .use('/made', (req, res, next) => getRouter()(req, res, next))
      .all(any, notes())
      .get('typo', echo);
    expect(
      createAdapter(app)
        .listRoutes()
        .warnings.map(({ message }) => message),
    ).toEqual([
      expect.stringMatching(/under \/made .* function stands in front/),
      expect.stringMatching(/given as a route's handler/),
      expect.stringMatching(/with a slash/),
    ]);
  });

  it('sees through wrappers that a library put around every layer', () => {
    const router = express
      .Router()
      .get('/x', tool({ hidden: true }), echo)
      .use('/sub', notes());
    const wrap = new Function('fn', 'return function wrapper(...a) { return fn.apply(this, a); }');
    for (const layer of [...router.stack[0].route.stack, router.stack[1]]) layer.handle = wrap(layer.handle);
    const routes = routesOf(express().use(router));
    expect(routes.map(({ path }) => path)).toEqual(['/x', '/sub', '/sub/:id']);
    expect(routes[0].marker).toEqual({ hidden: true });
    expect(routes[0].handlers.at(-1)).toBe(echo);
  });

  it('lets a marker given to use() cover later routes of that router', async () => {
    const app = express()
      .use(
        '/notes',
        express
          .Router()
          .use(tool({ tags: ['n'] }), notes())
          .all(any, echo),
      )
      .use('/admin', tool({ hidden: true }))
      .get('/admin/users', echo)
      .get('/administrators', echo);
    const { modules, ids } = await scanned(app);
    expect(ids.toSorted()).toEqual(['administrators.list', 'notes.get', 'notes.list']);
    expect(modules.filter(({ tags }) => tags.includes('n'))).toHaveLength(2);
  });

  it('changes its revision with any new route, and only then', () => {
    const [app, sub, router] = [express(), express(), express.Router()];
    const route = router.route('/x');
    const adapter = createAdapter(app);
    const changes = [
      () => app.use('/sub', sub),
      () => sub.use('/r', router),
      () => route.get(echo),
      () => router.post('/y', echo),
      () => router.stack.pop() && router.post('/z', echo),
    ];
    for (const change of changes) {
      const before = adapter.revision();
      expect(adapter.revision()).toBe(before);
      change();
      expect(adapter.revision()).not.toBe(before);
    }
  });

  it('lists what it can without the inspector, and warns of the rest', () => {
    jest.spyOn(Session.prototype, 'connect').mockImplementation(() => {
      throw new Error('Access to this API has been restricted');
    });
    const { routes, warnings } = createAdapter(
      express().get('/x', echo).use(express().get('/y', echo)),
    ).listRoutes();
    expect(routes.map(({ path }) => path)).toEqual(['/x']);
    expect(warnings[0].message).toMatch(/inspector/);
  });

  it('names what it was given in place of an app', async () => {
    await expect(scan(express.Router())).rejects.toThrow(/Expected an Express app.* a router/);
    expect(() => createAdapter(express)).toThrow(/express itself/);
    expect(() => createAdapter({ default: express() })).toThrow(/default export/);
    expect(() => createAdapter(undefined)).toThrow(/got undefined/);
  });
});
