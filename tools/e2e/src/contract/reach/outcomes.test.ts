import { executorFor, FRAMEWORKS, type Plan, type PlannedRoute } from './planned-apps';

const throwing = (thrown) => () => {
  throw thrown;
};
const done = () => ({ json: 'done' });
const toLogin = () => ({ redirect: '/login' });

describe.each(FRAMEWORKS)('$name', ({ build }) => {
  const call = async (route: Partial<PlannedRoute>, plan: Partial<Plan> = {}) => {
    const routes = [{ route: 'POST /orders', tool: { name: 'order' }, handle: done, ...route }];
    return executorFor(await build({ routes, ...plan })).invoke('order');
  };

  test.each([
    ['a guard', { guard: toLogin }, {}],
    ['middleware', {}, { use: toLogin }],
    ["the error handler, for a guard's error,", { guard: throwing(new Error('no')) }, { onError: toLogin }],
  ])('a redirect by %s is an error', (_who, route, plan) =>
    expect(call(route, plan)).rejects.toMatchObject({
      message: expect.stringContaining("to /login with status 302, before the route's handler ran"),
      details: { http_status: 302 },
    }),
  );

  test('a redirect by the handler is a success', async () => {
    expect((await call({ handle: toLogin })).http).toMatchObject({ status: 302 });
  });

  test('an answer by middleware, as from a cache, is a success', async () => {
    expect((await call({}, { use: () => ({ json: 'cached' }) })).output).toBe('cached');
  });

  test.each([
    ['the handler', { handle: throwing(new Error('sign in')) }, {}],
    ['a guard', { guard: throwing(new Error('sign in')) }, {}],
    ['middleware', {}, { use: throwing(new Error('sign in')) }],
  ])('an error in %s fails the call, though the app answers 200', (_where, route, plan) =>
    expect(call(route, plan)).rejects.toMatchObject({
      code: 'MODULE_EXECUTE_ERROR',
      details: { http_status: 200, body: { ok: false, reason: 'sign in' } },
    }),
  );

  test("a handler's error fails the call, though the app redirects", () =>
    expect(call({ handle: throwing(new Error('no')) }, { onError: toLogin })).rejects.toThrow(
      'after an error',
    ));

  test.each([
    [200, done],
    [302, toLogin],
  ])('a handler that throws its response of %i has succeeded', async (status, onError) => {
    const handle = throwing(Object.assign(new Error('Answered'), { status }));
    expect((await call({ handle }, { onError })).http).toMatchObject({ status });
  });
});

describe.each(FRAMEWORKS.filter(({ name }) => !name.includes('Fastify')))(
  '$name passes a call on',
  ({ build }) => {
    const call = async (options, tool = {}, context = {}) => {
      const routes: PlannedRoute[] = [
        { route: 'GET /drafts/:id', tool: { name: 'first' }, handle: () => 'next' },
        { route: 'GET /:table/all', tool: { name: 'second', ...tool }, handle: done },
      ];
      return executorFor(await build({ routes }), options).call('first', { id: 'all' }, context);
    };
    const denying = (conditions) => ({
      acl: {
        default_effect: 'allow',
        rules: [{ callers: ['*'], targets: ['second'], effect: 'deny', conditions }],
      },
    });
    const as = (role) => ({ identity: { id: 'ann', type: 'user', roles: [role], attrs: {} } });

    test('to a tool that this caller may call', async () => {
      expect(await call(denying({ roles: ['guest'] }), {}, as('admin'))).toBe('done');
    });

    test.each([
      ['is denied to this caller', denying({ roles: ['guest'] }), {}, as('guest')],
      ["is outside the caller's filter", {}, {}, { filter: { prefix: 'first' } }],
      ['has an output schema', {}, { outputSchema: { type: 'object' } }, {}],
      ['middleware may refuse', { middleware: [{ before() {} }] }, {}, {}],
    ])('but not to one that %s', (_why, options, tool, context) =>
      expect(call(options, tool, context)).rejects.toThrow('It was stopped there'),
    );
  },
);

describe('where a call cannot be watched, as under --url', () => {
  const call = async (path, redirect) => {
    const routes = [{ route: `POST ${path}`, tool: { name: 'own' }, handle: () => ({ redirect }) }];
    return executorFor({ ...(await FRAMEWORKS[0].build({ routes })), watchesCalls: false }).invoke('own');
  };

  test('a redirect to a sign-in page is an error', () =>
    expect(call('/orders', '/users/sign_in?next=/orders')).rejects.toThrow('looks like a sign-in page'));

  test.each([
    ['/orders', '/orders/7'],
    ['/orders', '/authors/7'],
    ['/logout', '/login'],
  ])('a redirect from %s to %s is a success', async (path, target) => {
    expect((await call(path, target)).http).toMatchObject({ status: 302 });
  });
});
