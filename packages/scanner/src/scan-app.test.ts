import { defineModule, Registry } from '@x/core';
import { followApp } from './follow-app';
import { routeOf } from './route-module';
import { scanApp } from './scan-app';
import { recordingApp, route } from './testing/recording-app';

const linesOf = (routes, options) =>
  recordingApp(routes, options).modules.map((module) => `${routeOf(module).method} ${routeOf(module).path}`);

describe('what becomes a tool', () => {
  test.each([
    route('GET /*all'),
    route('GET /{*all}'),
    route('ALL /api/*rest'),
    route('GET /api/*rest', { handlers: [(req, res) => res.sendStatus(404)] }),
    route('ALL /admin', { passesOn: true }),
    route('GET /admin/*rest', { passesOn: true }),
    route('OPTIONS /tasks'),
    route('GET /swagger.json'),
    route('GET /v1/api-docs'),
    route('GET /docs', { handlers: [(req, res) => res.send('<redoc></redoc>')] }),
    route('GET /favicon.ico'),
  ])('not $method $path', (each) => {
    expect(linesOf([each])).toEqual([]);
    expect(linesOf([{ ...each, marker: {} }])).not.toEqual([]);
  });

  test.each([
    route('GET /docs', { handlers: [(req, res) => res.json([])] }),
    route('GET /files/*path', { handlers: [(req, res) => res.status(404).send(req.params.path)] }),
    route('GET /users/:id', { passesOn: true }),
  ])('$method $path', (each) => {
    expect(linesOf([each])).toHaveLength(1);
  });

  test('a route for all methods gives five, unless it is there to turn away the rest', () => {
    expect(linesOf(['ALL /echo'])).toHaveLength(5);
    expect(linesOf(['GET /echo', 'ALL /echo'])).toEqual(['GET /echo']);
  });

  test('a route declared twice is one tool, hidden if either says so', () => {
    expect(linesOf(['GET /a/:x', 'GET /a/:y'])).toEqual(['GET /a/:x']);
    expect(linesOf(['GET /a', route('GET /a', { marker: { hidden: true } })])).toEqual([]);
  });
});

describe('filters', () => {
  const routes = [
    'GET /api/tasks',
    'POST /api/tasks',
    route('GET /admin/users', { marker: { tags: ['ops'] } }),
  ];

  test.each([
    [{ include: ['^/api'] }, ['GET /api/tasks', 'POST /api/tasks']],
    [{ include: [/\.list$/g] }, ['GET /api/tasks', 'GET /admin/users']],
    [{ include: ['^/api'], exclude: ['create'] }, ['GET /api/tasks']],
    [{ markedOnly: true }, ['GET /admin/users']],
    [{ tags: ['ops'] }, ['GET /admin/users']],
    [{ prefix: 'api.', readOnly: true }, ['GET /api/tasks']],
  ])('%j', (options, lines) => {
    expect(linesOf(routes, options)).toEqual(lines);
  });

  test('apply to the modules that an app declares', () => {
    const declared = ['mail.send', 'math.add'].map((id) =>
      defineModule({ id, description: id, execute() {} }),
    );
    const adapter = { ...recordingApp([]).adapter, listModules: () => declared };
    expect(scanApp(adapter, { exclude: ['^mail'] }).modules).toEqual([declared[1]]);
  });

  test('a bad pattern names its option', () => {
    expect(() => linesOf(routes, { exclude: ['('] })).toThrow(/exclude takes regular expressions/);
  });
});

test('a bad route gives a warning and stops no other', () => {
  const broken = {
    get body() {
      throw new Error('no such schema');
    },
  };
  const { ids, warnings } = recordingApp([
    route('GET /ab+c', { template: undefined }),
    route('POST /broken', { marker: broken }),
    'GET /tasks',
  ]);
  expect(ids).toEqual(['tasks.list']);
  expect(warnings).toEqual([
    { route: 'GET /ab+c', message: expect.stringContaining('named parameters') },
    { route: 'POST /broken', message: expect.stringContaining('no such schema') },
  ]);
});

test('a declared module takes the module prefix, and keeps its ID from a route', () => {
  const declared = defineModule({ id: 'tasks.list', description: 'Mine', execute() {} });
  const adapter = {
    ...recordingApp(['GET /tasks', 'DELETE /tasks/:id']).adapter,
    listModules: () => [declared],
  };
  const { modules, warnings } = scanApp(adapter, { modulePrefix: 'shop' });
  expect(modules).toMatchObject([
    { id: 'shop.tasks.list', description: 'Mine' },
    { id: 'shop.tasks.delete' },
  ]);
  expect(warnings).toEqual([{ route: 'GET /tasks', message: expect.stringContaining('shop.tasks.list') }]);
});

test('a followed app shows later routes, and repeats no warning', () => {
  const routes = [route('GET /ab+c', { template: undefined }), 'GET /a'];
  const onWarning = jest.fn();
  const registry = new Registry().follow(followApp(recordingApp(routes).adapter, { onWarning }));
  expect(registry.list()).toBe(registry.list());
  routes.push('GET /b');
  expect(registry.list().map(({ id }) => id)).toEqual(['a.list', 'b.list']);
  expect(onWarning).toHaveBeenCalledTimes(1);
});
