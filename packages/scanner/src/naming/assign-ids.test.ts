import { toolNameOf } from '@x/core';
import fc from 'fast-check';
import { recordingApp, route } from '../testing/recording-app';

const idsOf = (routes, options) => recordingApp(routes, options).ids;

test.each([
  ['GET /api/tasks', 'api.tasks.list'],
  ['GET /api/tasks/:id', 'api.tasks.get'],
  ['POST /api/tasks', 'api.tasks.create'],
  ['PUT /api/tasks/:id', 'api.tasks.update'],
  ['PATCH /api/tasks/:id', 'api.tasks.patch'],
  ['DELETE /api/tasks/:id', 'api.tasks.delete'],
  ['GET /orgs/:org/members', 'orgs.members.list'],
  ['POST /auth/login', 'auth.login'],
  ['GET /auth/login', 'auth.login.get'],
  ['POST /auth/reset-password', 'auth.reset_password'],
  ['POST /orders/:id/cancel', 'orders.cancel'],
  ['GET /', 'root.get'],
  ['GET /:code', 'root.get_by_code'],
  ['GET /users/me', 'users.me.get'],
  ['GET /userGroups/', 'user_groups.list'],
  ['GET /2fa/cafés', 'n2fa.cafes.list'],
  ['GET /商品', 'u5546u54c1.list'],
  ['GET /files/*path', 'files.get'],
  ['GET /reports{.:format}', 'reports.list'],
])('%s is %s', (line, id) => {
  expect(idsOf([line])).toEqual([id]);
});

test('a given name comes first, and a marker before an operationId', () => {
  const facts = [{ source: 'openapi', name: 'listPets' }];
  expect(
    idsOf([route('GET /a', { facts }), route('GET /b', { facts, marker: { name: 'pets.all' } })]),
  ).toEqual(['list_pets', 'pets.all']);
});

test('a version and a prefix lead the ID', () => {
  expect(idsOf([route('GET /cats', { version: '2' })], { modulePrefix: 'shop' })).toEqual([
    'shop.v2.cats.list',
  ]);
});

test.each([
  [
    ['DELETE /items', 'DELETE /items/:id'],
    ['items.delete_all', 'items.delete'],
  ],
  [
    ['GET /users/:id/posts', 'GET /users/posts'],
    ['users.posts.list_by_id', 'users.posts.list'],
  ],
  [
    ['POST /tasks/list', 'GET /tasks'],
    ['tasks.list_post', 'tasks.list'],
  ],
])('of %j the usual route keeps the ID', (lines, ids) => {
  expect(idsOf(lines)).toEqual(ids);
});

test('no filter changes an ID', () => {
  expect(idsOf(['DELETE /items', 'DELETE /items/:id'], { exclude: [':id'] })).toEqual(['items.delete_all']);
});

test('IDs are distinct, fit every client, and depend on neither order nor unrelated routes', () => {
  const long = 'x'.repeat(100);
  const segment = fc.constantFrom(
    'a',
    'A',
    'a-b',
    'a_b',
    'list',
    'me',
    ':id',
    ':key',
    '9',
    'é',
    long,
    `${long}y`,
  );
  const line = fc
    .tuple(fc.constantFrom('GET', 'POST', 'DELETE'), fc.array(segment, { maxLength: 3 }))
    .map(([method, segments]) => `${method} /${segments.join('/')}`);
  const lines = fc.uniqueArray(line, { maxLength: 25, selector: (each) => each.replaceAll(':key', ':id') });
  fc.assert(
    fc.property(lines, (table) => {
      const ids = idsOf(table);
      expect(new Set(ids.map(toolNameOf)).size).toBe(table.length);
      for (const id of ids) expect(toolNameOf(id)).toMatch(/^[a-z][\w-]{0,63}$/);
      expect(
        idsOf([...table, 'GET /unrelated'].reverse())
          .slice(1)
          .reverse(),
      ).toEqual(ids);
    }),
    { seed: 1, numRuns: 200 },
  );
});
