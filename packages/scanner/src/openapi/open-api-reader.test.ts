import { routeOf } from '../route-module';
import { recordingApp, route } from '../testing/recording-app';
import { openApiReader } from './open-api-reader';

const documentOf = (paths, rest = {}) => ({ openapi: '3.0.3', paths, ...rest });
const json = (schema, rest = {}) => ({ content: { 'application/json': { schema, ...rest } } });
const query = (name, schema, rest = {}) => ({ name, in: 'query', schema, ...rest });
const scanOne = (line, openapi) => recordingApp([line], { openapi });
const fieldsOf = (app) => app.modules[0].inputSchema.properties;

describe('matching', () => {
  const at = (...urls) => ({ servers: urls.map((url) => ({ url })) });
  const variable = { servers: [{ url: '{scheme}://{host}/{v}', variables: { v: { default: 'v1' } } }] };

  test.each([
    ['a server', at('https://example.com/v1/'), ['/a'], ['/v1/a', '/a'], ['/a', undefined]],
    ['server variables', variable, ['/a'], ['/v1/a'], ['/a']],
    ['a server with no scheme', at('localhost:3000/v1'), ['/a'], ['/v1/a'], ['/a']],
    ['a basePath', { basePath: '/v1' }, ['/a'], ['/v1/a'], ['/a']],
    ['a prefix that a proxy strips', at('/gateway/v1'), ['/a', '/b'], ['/v1/a', '/v1/b'], ['/a', '/b']],
    ['an unstated mount', {}, ['/a', '/b'], ['/api/a', '/api/b'], ['/a', '/b']],
    ['one path that ends alike', {}, ['/a'], ['/admin/a'], [undefined]],
    ['another version', at('/v2'), ['/a', '/b'], ['/v1/a', '/v1/b'], [undefined, undefined]],
    ['two likely mounts', {}, ['/a', '/b'], ['/x/a', '/x/b', '/y/a', '/y/b'], Array(4).fill(undefined)],
    ['a literal and a parameter', {}, ['/a/{id}'], ['/a/me', '/a/:key'], [undefined, '/a/{id}']],
    ['parameters with colons', {}, ['/a/:id/'], ['/a/:key'], ['/a/:id/']],
    ['an optional parameter', {}, ['/a', '/a/{id}'], ['/a{/:id}'], ['/a/{id}']],
    ['twins told apart by name', {}, ['/a/{id}', '/a/{slug}'], ['/a/:slug'], ['/a/{slug}']],
    ['twins not told apart', {}, ['/a/{id}', '/a/{slug}'], ['/a/:key'], [undefined]],
  ])('%s', (_name, rest, paths, routePaths, expected) => {
    const items = Object.fromEntries(paths.map((path) => [path, { get: { summary: path } }]));
    const routes = routePaths.map((path) => route(`GET ${path}`));
    const { facts } = openApiReader(documentOf(items, rest))(routes, 'test');
    expect(routes.map((each) => facts.get(each)?.[0].description)).toEqual(expected);
  });

  test('a document that fits no route gets a warning', () => {
    const { warnings } = scanOne('GET /a', documentOf({ '/a': { post: {} } }));
    expect(warnings).toEqual([{ message: expect.stringContaining('servers or basePath') }]);
  });

  test.each([[{}], ['openapi: 3.0.0'], [{ swagger: '1.2', paths: {} }]])('%p is refused', (value) => {
    expect(() => openApiReader(value)).toThrow('Expected a parsed OpenAPI document');
  });
});

test("a given document overrules the app's own, in the parts that it describes", () => {
  const having = (name) => ({ type: 'object', properties: { [name]: { type: 'string' } } });
  const own = {
    source: 'openapi',
    description: 'Stale',
    inputs: { body: having('old'), query: having('q') },
  };
  const post = { summary: 'Fresh', requestBody: json(having('title')) };
  const app = scanOne(route('POST /a', { facts: [own] }), documentOf({ '/a': { post } }));
  expect(app.modules[0].description).toContain('Fresh');
  expect(Object.keys(fieldsOf(app))).toEqual(['title', 'q']);
});

test('an OpenAPI 3 operation gives its name, text, inputs and output', () => {
  const pet = { $ref: '#/components/schemas/Pet' };
  const Pet = {
    required: ['id', 'name'],
    properties: {
      id: { type: 'integer', readOnly: true },
      name: { type: 'string' },
      owner: { type: 'object', properties: { since: { readOnly: true }, email: { type: 'string' } } },
    },
  };
  const put = {
    operationId: 'replace_pet',
    summary: 'Replace a pet',
    tags: ['pets'],
    deprecated: true,
    parameters: [{ $ref: '#/components/parameters/Dry' }, { name: 'X-Shop', in: 'header', required: true }],
    requestBody: json(pet, { example: { name: 'Rex' } }),
    responses: { 200: json(pet) },
  };
  const parameters = [
    { name: 'petId', in: 'path', schema: { type: 'integer' }, example: 7 },
    query('dry', { type: 'string' }),
  ];
  const components = { schemas: { Pet }, parameters: { Dry: query('dry', { type: 'boolean' }) } };
  const [module] = scanOne(
    'PUT /pets/:key',
    documentOf({ '/pets/{petId}': { parameters, put } }, { components }),
  ).modules;

  expect(module).toMatchObject({
    id: 'replace_pet',
    description: 'Deprecated. Replace a pet',
    tags: ['pets'],
  });
  expect(module.inputSchema.properties).toEqual({
    key: { type: 'integer', examples: [7] },
    name: { type: 'string', examples: ['Rex'] },
    owner: { type: 'object', properties: { email: { type: 'string' } } },
    dry: { type: 'boolean' },
    x_shop: {},
  });
  expect(module.inputSchema.required).toEqual(['key', 'name', 'x_shop']);
  expect(Object.keys(routeOf(module).output.properties)).toContain('id');
});

test.each([
  ['Add a pet', 'It needs a name.', 'Add a pet\n\nIt needs a name.'],
  ['Add a pet', 'Add a pet to the shop.', 'Add a pet to the shop.'],
])('the summary %p and the description %p make one text', (summary, description, expected) => {
  const app = scanOne('POST /a', documentOf({ '/a': { post: { summary, description } } }));
  expect(app.modules[0].description).toBe(expected);
});

test('Swagger 2.0 gives a body, or a form that is sent as one', async () => {
  const swagger = (parameters) => ({ swagger: '2.0', paths: { '/a': { post: { parameters } } } });
  const schema = { type: 'object', properties: { size: { type: 'integer' } } };
  const body = scanOne('POST /a', swagger([{ name: 'body', in: 'body', schema }]));
  expect((await body.send({ size: 1 })).text).toBe('{"size":1}');

  const form = scanOne('POST /a', swagger([{ name: 'size', in: 'formData', type: 'integer', minimum: 1 }]));
  expect(fieldsOf(form).size).toEqual({ type: 'integer', minimum: 1 });
  expect((await form.send({ size: 1 })).text).toBe('size=1');
});

const list = { type: 'array', items: { type: 'string' } };
test.each([
  [query('q', list), { q: list }],
  [query('q', list, { explode: false }), { q: list }],
  [{ name: 'q', in: 'query', ...list }, { q: list }],
  [{ name: 'q', in: 'query', ...list, collectionFormat: 'multi' }, { q: list }],
  [query('q', { type: 'object', properties: { tags: list } }), { tags: list }],
])('the query parameter %j is offered in its own type', (parameter, expected) => {
  expect(fieldsOf(scanOne('GET /a', documentOf({ '/a': { get: { parameters: [parameter] } } })))).toEqual(
    expected,
  );
});

test('a documented query stays open to what the handler reads', () => {
  const facts = [{ source: 'handler', inputs: { query: { type: 'object', properties: { sort: {} } } } }];
  const document = documentOf({ '/a': { get: { parameters: [query('page', { type: 'integer' })] } } });
  expect(Object.keys(fieldsOf(scanOne(route('GET /a', { facts }), document)))).toEqual(['page', 'sort']);
});

test.each([
  [{ requestBody: { $ref: 'bodies.yaml#/Pet' } }, 'Bundle the document'],
  [{ parameters: [{ $ref: '#/paths/~1a/post/parameters/0' }] }, 'Bundle the document'],
  [{ requestBody: json('Pet') }, 'malformed'],
])('%j leaves the tool open, with a warning', (post, message) => {
  const app = scanOne('POST /a', documentOf({ '/a': { post } }));
  expect(fieldsOf(app).body.additionalProperties).toBe(true);
  expect(app.warnings).toEqual([{ route: 'POST /a', message: expect.stringContaining(message) }]);
});
