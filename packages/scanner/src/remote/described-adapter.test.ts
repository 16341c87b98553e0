import { parsePath } from '../paths/parse-path';
import { describedAdapter } from './described-adapter';

const routesOf = (descriptions) => describedAdapter(descriptions).listRoutes().routes;

function boundTemplate(path, names) {
  const inputs = names && Object.fromEntries(names.map((name) => [name, { in: 'path' }]));
  const binding = { module_id: 'a', target: `GET ${path}`, metadata: { x_scan: { inputs } } };
  return routesOf({ bindings: [binding] })[0].template;
}

test.each([
  ['classic', '/posts/:id(\\d+)/:page?', ['id', 'page']],
  ['classic', '/files/*', ['0']],
  ['braces', '/files/*path', ['path']],
  ['braces', '/users/:id{/:tab}', ['id', 'tab']],
  ['braces', '/users{/:id}', ['id']],
  ['braces', '/report/:name{.json}', ['name']],
  ['fastify', '/files/*', ['path']],
  ['hono', '/posts/:id{[0-9]+}', ['id']],
  ['hono', '/images/:kind{png|jpg}', ['kind']],
  ['hono', '/files/:path{.+}', ['path']],
])("a binding's %s path %s is read as its framework reads it", (syntax, path, names) => {
  expect(boundTemplate(path, names)).toEqual(parsePath(path, syntax));
});

test.each(['/users/{id}', '/users/<id>', '/users/<int:id>'])("apcore's %s has a parameter", (path) => {
  expect(boundTemplate(path)).toEqual(parsePath('/users/:id', 'classic'));
});

test.each(['/files/*path', '/users{/:id}'])('a hand-written %s is read as in Express 5', (path) => {
  expect(boundTemplate(path)).toEqual(parsePath(path, 'braces'));
});

test("of a document's server only the path is used", () => {
  const paths = { '/files/{name}.{type}': { get: {} } };
  const document = { openapi: '3.1.0', servers: [{ url: 'https://api.test/v2/' }], paths };
  expect(routesOf({ document })).toMatchObject([
    {
      method: 'GET',
      path: '/v2/files/{name}.{type}',
      template: parsePath('/v2/files/:name.:type', 'braces'),
    },
  ]);
});
