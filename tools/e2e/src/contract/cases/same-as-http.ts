import type { ContractCase } from '../contract-case';
import { Failure, Reply } from '../neutral-route';
import { HELP_LINK } from '../target';

const echo = ({ params, query, body }) => ({ params, query, body: body ?? {} });

function failing({ params }) {
  throw params.kind === 'known' ? new Failure(409, 'It is locked') : new Error('A bug');
}

const ADMIN = { authorization: 'Bearer admin' };

export const sameAsHttp: ContractCase = {
  name: 'a call gives what HTTP gives',
  routes: [
    { route: 'GET /api/tasks', id: 'api.tasks.list', handle: ({ query }) => [query] },
    {
      route: 'GET /api/tasks/export',
      id: 'api.tasks.export.get',
      handle: () => new Reply(200, 'id,tïtle', { 'content-type': 'text/csv; charset=utf-8' }),
    },
    { route: 'GET /api/tasks/:id', id: 'api.tasks.get', handle: echo },
    {
      route: 'POST /api/tasks',
      id: 'api.tasks.create',
      handle: ({ body }) => Reply.json(201, body, { location: '/api/tasks/1' }),
    },
    { route: 'PUT /api/tasks/:id', id: 'api.tasks.update', handle: echo },
    { route: 'PATCH /api/tasks/:id', id: 'api.tasks.patch', handle: echo },
    { route: 'DELETE /api/tasks/:id', id: 'api.tasks.delete', handle: () => new Reply(204) },
    { route: 'POST /auth/login', id: 'auth.login', handle: echo },
    {
      route: 'GET /secrets',
      id: 'secrets.list',
      guard: ({ authorization }) => authorization === ADMIN.authorization,
      handle: () => ['key'],
    },
    { route: 'GET /failures/:kind', id: 'failures.get', handle: failing },
  ],

  tests(apps) {
    test.each([
      [
        'api.tasks.list',
        { page: 2, q: 'a&b=ü c' },
        'GET /api/tasks?page=2&q=a%26b%3D%C3%BC%20c',
        undefined,
        200,
      ],
      ['api.tasks.get', { id: 'a/b?x=1' }, 'GET /api/tasks/a%2Fb%3Fx%3D1', undefined, 200],
      ['api.tasks.export.get', {}, 'GET /api/tasks/export', undefined, 200],
      ['api.tasks.create', { title: 'é', due: null }, 'POST /api/tasks', { title: 'é', due: null }, 201],
      ['api.tasks.update', { id: 7, tags: ['a'] }, 'PUT /api/tasks/7', { tags: ['a'] }, 200],
      ['api.tasks.patch', { id: 7, done: true }, 'PATCH /api/tasks/7', { done: true }, 200],
      ['api.tasks.delete', { id: 7 }, 'DELETE /api/tasks/7', undefined, 204],
      ['auth.login', {}, 'POST /auth/login', {}, 200],
    ])('%s with %j', async (id, inputs, line, body, status) => {
      const real = await apps.last.http(line, { body });
      const { output, http } = await apps.last.executor.invoke(id, inputs);
      expect([http.status, real.status]).toEqual([status, status]);
      expect(output).toEqual(real.body);
      expect(http.headers.link).toBe(HELP_LINK);
      expect(http.headers.location).toBe(real.headers.location);
    });

    test('a guard turns away a caller without credentials, and lets in one with them', async () => {
      const real = await apps.last.http('GET /secrets');
      await expect(apps.last.executor.call('secrets.list')).rejects.toMatchObject({
        details: { http_status: 403, body: real.body },
      });
      expect(await apps.last.executor.call('secrets.list', {}, { request: { headers: ADMIN } })).toEqual([
        'key',
      ]);
    });

    test("the app's error handler writes the error", async () => {
      const real = await apps.last.http('GET /failures/known');
      await expect(apps.last.executor.call('failures.get', { kind: 'known' })).rejects.toMatchObject({
        message: expect.stringContaining('It is locked'),
        details: { http_status: 409, body: real.body },
      });
    });

    test('a 500 keeps its status, and its body stays out of the error', async () => {
      const error = await apps.last.executor.call('failures.get', { kind: 'bug' }).catch((thrown) => thrown);
      expect(error.details).toEqual({ http_status: 500 });
      expect(JSON.stringify(error)).not.toContain('secret internals');
    });

    test.each(['export', '..', '.', ''])('the id %j would leave its route, and is refused', async (id) => {
      await expect(apps.last.executor.call('api.tasks.get', { id })).rejects.toMatchObject({
        message: expect.stringMatching(/another route|leave its route/),
      });
    });
  },
};
