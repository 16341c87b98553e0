import { once } from 'node:events';
import { createAdapter, mountMcp, tool } from '@x/express-adapter';
import session from 'express-session';
import { current, executorFor, previous, sendUnwatched, SILENT } from './planned-apps';

describe.each([
  ['Express 4', previous('express'), current('express')],
  ['Express 5', current('express'), previous('express')],
])('%s', (_name, express, otherExpress) => {
  const hidden = tool({ hidden: true });
  const secret = jest.fn();
  const leak = (_req, res) => {
    secret();
    res.json('secret');
  };
  const open = (_req, res) => res.json('open');
  const call = (app, id, options = {}) => executorFor(createAdapter(app), options).call('own', { id });
  const withOwn = (app, handler: unknown = open) => app.get('/files/:id', tool({ name: 'own' }), handler);
  const wrap = (app, router) =>
    app.use('/files', (req, res, next) => {
      req.tenant = 'a';
      router(req, res, next);
    });
  beforeEach(() => secret.mockClear());

  test.each([
    ['a marked use()', (app) => app.use('/files/all', hidden, leak)],
    ['a use() that answers', (app) => app.use('/files/all', leak)],
    ['a folder that a marker hides', (app) => app.use('/files/all', hidden)],
    ['a wrapped router', (app) => wrap(app, express.Router().get('/all', leak))],
    ['a use() in a wrapped router', (app) => wrap(app, express.Router().use('/all', hidden, leak))],
    ['a wrapped router of another Express', (app) => wrap(app, otherExpress.Router().get('/all', leak))],
    [
      'a rewritten URL',
      (app) =>
        app
          .use((req, _res, next) => {
            if (req.url === '/files/all') req.url = '/admin';
            setImmediate(next);
          })
          .get('/admin', hidden, leak),
    ],
    [
      "an error handler's rewrite",
      (app) =>
        app
          .use('/files/all', (req, _res, next) => (req.user ? next() : next(new Error('moved'))))
          .use((_error, req, _res, next) => {
            req.url = '/admin';
            next();
          })
          .use('/admin', express().get('/', hidden, leak)),
    ],
  ])('an argument does not lead into %s', async (_what, add) => {
    const app = withOwn(add(express()));
    await expect(call(app, 'all')).rejects.toThrow('another route');
    expect(secret).not.toHaveBeenCalled();
    expect(await call(app, 'one')).toBe('open');
    expect(await sendUnwatched(createAdapter(app), 'GET', '/files/all')).toMatchObject({ status: 200 });
  });

  test('where a call cannot be watched, a use() and a skipped handler are foreseen', async () => {
    const skip = (req, _res, next) => (req.params.id === 'old' ? next('route') : next());
    const app = express().use('/files/all', hidden, leak);
    app.get('/files/:id', tool({ name: 'own' }), skip, open).get('/:folder/old', hidden, leak);
    const executor = executorFor({ ...createAdapter(app), watchesCalls: false });
    for (const id of ['all', 'old'])
      await expect(executor.call('own', { id })).rejects.toThrow('was not made');
    expect(await executor.call('own', { id: 'one' })).toBe('open');
  });

  test('a router that is mounted twice is judged by where the request is', async () => {
    const router = express.Router().get('/:id', leak);
    const app = express().use((req, _res, next) => {
      req.url = req.url.replace('/files/all', '/admin/all');
      next();
    });
    app.use('/admin', router).use('/files', router);
    const executor = executorFor(createAdapter(app), { exclude: ['^/admin'] });
    await expect(executor.call('files.get', { id: 'all' })).rejects.toThrow('another route');
    expect(await executor.call('files.get', { id: 'one' })).toBe('secret');
  });

  test('a handler that answers and then passes on succeeds, and goes no further', async () => {
    const app = withOwn(express(), (_req, res, next) => {
      res.json('open');
      next();
    }).get('/:folder/:name', hidden, leak);
    expect(await call(app, 'all')).toBe('open');
    expect(secret).not.toHaveBeenCalled();
  });

  test("guards, a hidden router's middleware, and a 404 handler still run", async () => {
    const guard = (req, res, next) => (req.url.includes('locked') ? res.sendStatus(403) : next());
    const app = express().use(express.Router().use(hidden, guard).get('/admin', leak));
    app
      .all(/^\/files/, guard)
      .use('/files/mine', (req, res, next) => (req.user ? next() : res.sendStatus(401)));
    withOwn(app, (req, res, next) => (req.params.id === 'one' ? res.json('open') : next()));
    app.use((_req, res) => res.sendStatus(404));
    expect(await call(app, 'one')).toBe('open');
    for (const [id, status] of Object.entries({ locked: 403, mine: 401, none: 404 }))
      await expect(call(app, id)).rejects.toMatchObject({ details: { http_status: status } });
  });

  test("a router inside the call's own handler is part of it", async () => {
    const inner = express.Router().get('/files/one', open).get('/files/all', hidden, leak);
    const app = withOwn(express(), (req, res, next) => inner(req, res, next));
    expect(await call(app, 'one')).toBe('open');
    await expect(call(app, 'all')).rejects.toThrow('another route');
  });

  test('a guard that is registered as a route of the same path is not the handler', async () => {
    const app = express().get('/files/:id', (req, res, next) => (req.user ? next() : res.redirect('/login')));
    await expect(call(withOwn(app), 'one')).rejects.toThrow("before the route's handler ran");
  });

  test.each([
    ['a handler', (app, fail) => withOwn(app, fail)],
    ['middleware', (app, fail) => withOwn(app.use(fail))],
    [
      'an error handler',
      (app, fail) =>
        withOwn(app, (_req, _res, next) => next('no')).use((_error, _req, _res, _next) => fail()),
    ],
  ])('a rejection in %s ends the call without waiting for its time limit', async (_where, add) => {
    const app = add(express().set('env', 'test'), () => Promise.reject(new Error('lost')));
    await expect(call(app, 'one')).rejects.toMatchObject({ code: 'MODULE_EXECUTE_ERROR' });
  });

  test.each([
    ['resave', true, false],
    ['middleware that writes to the session', false, true],
  ])("the endpoint's request does not undo the tool's, with %s", async (_why, resave, counts) => {
    const app = express().use(session({ secret: 's', resave, saveUninitialized: false }));
    app.use((req, _res, next) => {
      if (counts && req.session.user) req.session.hits = (req.session.hits ?? 0) + 1;
      next();
    });
    app.post('/login', (req, res) => res.json(Object.assign(req.session, { user: 'ann', cart: 0 })));
    app.post('/cart', tool({ name: 'add' }), (req, res) => res.json(++req.session.cart));
    app.post('/logout', tool({ name: 'logout' }), (req, res) => req.session.destroy(() => res.json({})));
    app.get('/me', (req, res) => res.json(req.session));
    const contextFactory = (req) => {
      req.session.usesAgent = true;
      return {};
    };
    const mcp = mountMcp(app, { logger: SILENT, contextFactory });
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    const url = `http://127.0.0.1:${server.address().port}`;
    try {
      const cookie = (await fetch(`${url}/login`, { method: 'POST' })).headers
        .get('set-cookie')
        .split(';')[0];
      const meAfter = async (name) => {
        const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name } });
        const headers = { cookie, 'content-type': 'application/json' };
        await (await fetch(`${url}/mcp`, { method: 'POST', headers, body })).text();
        return (await fetch(`${url}/me`, { headers })).json();
      };
      expect(await meAfter('add')).toMatchObject({ cart: 1, usesAgent: true });
      expect(await meAfter('add')).toMatchObject({ cart: 2 });
      expect(await meAfter('logout')).not.toHaveProperty('user');
    } finally {
      await mcp.close();
      server.closeAllConnections();
      server.close();
    }
  });
});
