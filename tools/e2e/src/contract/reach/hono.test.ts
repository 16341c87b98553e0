import { createAdapter, tool } from '@x/hono-adapter';
import { current, executorFor, previous, sendUnwatched } from './planned-apps';

describe.each([
  ['Hono 4', previous],
  ['Hono 5', current],
])('%s', (_name, load) => {
  const { Hono } = load('hono');
  const hidden = tool({ hidden: true });
  const secret = jest.fn();
  const leak = (c) => {
    secret();
    return c.json('secret');
  };
  const withOwn = (app, handler = (c) => c.json('open')) =>
    app.get('/files/:id', tool({ name: 'own' }), handler);
  const call = (app, id) => executorFor(createAdapter(app)).call('own', { id });
  const divert = (app, send) =>
    app.use(async (c, next) => {
      if (c.req.path === '/files/all') c.res = await send(c);
      else await next();
    });
  const toAdmin = (c) => new Request('http://localhost/admin', c.req.raw);
  beforeEach(() => secret.mockClear());

  test.each([
    ['a folder that a marker hides', (app) => app.use('/files/all/*', hidden)],
    ['a rewritten URL', (app) => divert(app, (c) => app.fetch(toAdmin(c))).get('/admin', hidden, leak)],
    [
      'a URL that is rewritten after a wait',
      (app) => divert(app, async (c) => app.fetch(await toAdmin(c), c.env)).get('/admin', hidden, leak),
    ],
    [
      'an app behind a wrapper',
      (app) => divert(app, (c) => new Hono().get('/files/all', hidden, leak).fetch(c.req.raw)),
    ],
  ])('an argument does not lead into %s', async (_what, add) => {
    const app = withOwn(add(new Hono()));
    await expect(call(app, 'all')).rejects.toThrow('another route');
    expect(secret).not.toHaveBeenCalled();
    expect(await call(app, 'one')).toBe('open');
    expect(await sendUnwatched(createAdapter(app), 'GET', '/files/all')).toMatchObject({ status: 200 });
  });

  test('a method override under a name of its own does not lead to a hidden route', async () => {
    const app = new Hono();
    app.use(load('hono/method-override').methodOverride({ app, query: 'verb' }));
    app.post('/files', (c) => c.json(c.req.query('verb') ?? 'open')).delete('/files', hidden, leak);
    const called = executorFor(createAdapter(app)).call('files.create', { verb: 'DELETE' });
    await expect(called).rejects.toThrow('another route');
    expect(secret).not.toHaveBeenCalled();
  });

  test("a request that the handler makes of its own is the handler's business", async () => {
    const app = new Hono().get('/admin', hidden, leak);
    expect(
      await call(
        withOwn(app, () => app.request('/admin')),
        'one',
      ),
    ).toBe('secret');
  });

  test("an error that a sub-app's handler answers with 200 fails the call", async () => {
    const inner = withOwn(new Hono(), () => Promise.reject(new Error('no'))).onError((_error, c) =>
      c.json('fine'),
    );
    await expect(call(new Hono().route('/', inner), 'one')).rejects.toThrow('failed with an error');
  });

  test('a thrown HTTPException with a response of success is a success', async () => {
    const { HTTPException } = load('hono/http-exception');
    const app = withOwn(new Hono(), (c) => Promise.reject(new HTTPException(200, { res: c.json('thrown') })));
    expect(await call(app, 'one')).toBe('thrown');
  });
});
