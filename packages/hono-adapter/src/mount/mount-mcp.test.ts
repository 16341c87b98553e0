import { getConnInfo } from '@hono/node-server/conninfo';
import { listen, MAJORS, silent } from '../testing/majors';
import { mountMcp } from './mount-mcp';

const ok = (c) => c.text('ok');
const auth = (c, next) => (c.req.header('authorization') ? next() : c.text('Who?', 401));

const opened = [];
afterEach(() => Promise.all(opened.splice(0).map((each) => each.close())));

function mount(app, options) {
  opened.push(mountMcp(app, { logger: silent, ...options }));
  return app;
}

const calling = (name, inputs = {}, headers = {}) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json', accept: 'application/json, text/event-stream', ...headers },
  body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name, arguments: inputs } }),
});

/** The text of a tool's result, or the status with which the request was turned away. */
async function outcome(pending) {
  const response = await pending;
  if (!response.ok) return response.status;
  return JSON.parse(/\{.*/.exec(await response.text())[0]).result.content[0].text;
}

const callMe = (app, path = '/mcp', headers = {}) =>
  outcome(app.request(path, calling('me-get', {}, headers)));

describe.each(MAJORS)('mountMcp on $name', ({ name, Hono, load }) => {
  const withMe = (options) => new Hono(options).get('/me', ok);

  test('catch-alls do not hide it, before or after', async () => {
    const page = (c, _next) => c.html('<p>page</p>');
    const other = () => new Response('other');
    const app = withMe();
    app.use(load('hono/serve-static').serveStatic({ path: 'index.html', getContent: async () => 'page' }));
    if (name === 'Hono 4') app.mount('/', other);
    else app.all('*', load('hono/mount').mount(other));
    expect(await callMe(mount(app.post('/:slug', page).all('*', page)))).toBe('ok');
    expect(await callMe(mount(withMe()).all('*', page))).toBe('ok');
  });

  test.each(['json', 'text', 'arrayBuffer'])('middleware may read the body with %s()', async (reader) => {
    const app = withMe().use(async (c, next) => {
      await c.req[reader]();
      await next();
    });
    const server = await listen(mount(app));
    opened.push(server);
    expect(await outcome(fetch(`${server.url}/mcp`, calling('me-get')))).toBe('ok');
  });

  test.each([
    ['use(auth)', (app) => app.use(auth)],
    ["use('/mcp', auth)", (app) => app.use('/mcp', auth)],
    ["use('/mcp/*', auth)", (app) => app.use('/mcp/*', auth)],
    ["post('/mcp', auth)", (app) => app.post('/mcp', auth)],
    ['a variadic guard', (app) => app.use((...given) => auth(...given))],
    ['a bound guard', (app) => app.use(auth.bind(null))],
    ['a guard of a sub-app with onError', (app) => app.route('/', new Hono().use(auth).onError(ok))],
  ])('%s placed earlier guards it, also under a base path', async (_form, guard) => {
    const plain = mount(guard(withMe()));
    const based = mount(guard(withMe().basePath('/api')));
    for (const [app, path] of [
      [plain, '/mcp'],
      [based, '/mcp'],
      [based, '/api/mcp'],
      [plain, '/%6Dcp'],
    ]) {
      expect(await callMe(app, path)).toBe(401);
      expect(await callMe(app, path, { authorization: 'yes' })).toBe('ok');
    }
  });

  test('earlier middleware runs once, in order, with its parameters; later middleware does not', async () => {
    const seen = [];
    const note = (label) => (c, next) => (seen.push(label + (c.req.param('name') ?? '')), next());
    const app = mount(withMe().use(note('a')).use('/:name', note('b:'))).use(note('later'));
    await callMe(app);
    expect(seen).toEqual(['a', 'b:mcp']);
  });

  test.each(['hono', 'hono/quick', 'hono/tiny'])('an app from %s may have served already', async (preset) => {
    const app = new (load(preset).Hono)().get('/me', ok);
    await app.request('/me');
    expect(await callMe(mount(app))).toBe('ok');
  });

  test('it is served by the app that a base path was made from', async () => {
    const root = withMe();
    mount(root.basePath('/api'));
    expect(await callMe(root, '/api/mcp')).toBe('ok');
  });

  test('two endpoints share an app', async () => {
    const app = mount(mount(withMe()), { path: '/second' });
    await app.request('/me');
    expect([await callMe(app), await callMe(app, '/second')]).toEqual(['ok', 'ok']);
  });

  test('a tool call passes it by', async () => {
    const app = mount(new Hono()).post('/:slug', (c) => c.text(`saved ${c.req.param('slug')}`));
    expect(await outcome(app.request('/mcp', calling('root-create', { slug: 'mcp' })))).toBe('saved mcp');
  });

  test("the app's own routes and answers stay as they were", async () => {
    const app = withMe().post('/mcp', (c) => c.text('mine'));
    const before = [...app.routes];
    mount(app);
    expect(app.routes).toEqual(before);
    expect(await (await app.request('/mcp', { method: 'POST' })).text()).toBe('mine');
    expect((await app.request('/mcp/other')).status).toBe(404);
    // A lone handler answers without a promise, unless something is added to its chain.
    expect(app.fetch(new Request('http://localhost/me')).status).toBe(200);
  });

  test('a call gets the bindings as the runtime gave them', async () => {
    const app = new Hono().use((c, next) => ((c.env = { LIMIT: c.env.LIMIT * 2 }), next()));
    mount(app).get('/me', (c) => c.text(`${c.env.LIMIT} ${c.executionCtx.name}`));
    expect(await outcome(app.request('/mcp', calling('me-get'), { LIMIT: 1 }, { name: 'ctx' }))).toBe(
      '2 ctx',
    );
  });

  test("a call has the client's address", async () => {
    const app = mount(new Hono()).get('/me', (c) => c.text(getConnInfo(c).remote.address));
    const env = { incoming: { socket: { remoteAddress: '203.0.113.9' } } };
    expect(await outcome(app.request('/mcp', calling('me-get'), env))).toBe('203.0.113.9');
  });
});
