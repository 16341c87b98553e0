import { Registry } from '@x/core';
import { toOpenApiDocument } from '../export/to-open-api-document';
import { remoteAdapter } from '../remote/remote-adapter';
import { scanApp } from '../scan-app';
import { recordingApp, route } from '../testing/recording-app';

const object = (properties) => ({ type: 'object', properties });
const [text, integer, long] = [{ type: 'string' }, { type: 'integer' }, { type: 'integer', format: 'int64' }];
const list = { type: 'array', items: text };
const LONG = '1234567890123456789';

const documented = (post, facts = []) =>
  recordingApp([route('POST /a', { facts })], { openapi: { openapi: '3.0.3', paths: { '/a': { post } } } });
const withQuery = (schema, more, facts?) =>
  documented(
    {
      parameters: [
        { name: 'q', in: 'query', schema, ...more },
        { name: 'org', in: 'query' },
      ],
    },
    facts,
  );
const withBody = (schema) => documented({ requestBody: { content: { 'application/json': { schema } } } });

describe('declared styles', () => {
  test.each([
    [{ type: 'object' }, {}, { a: 1 }, 'a=1'],
    [object({ R: integer, G: integer }), { explode: false }, { R: 1, G: 2 }, 'q=R,1,G,2'],
    [{ ...list, nullable: true }, { explode: false }, [1, 2], 'q=1,2'],
    [list, { explode: false }, 'a,b', 'q=a,b'],
    [list, { explode: false }, ['a,b'], 'q=a,b'],
    [list, { style: 'spaceDelimited' }, ['a', 'b'], 'q=a%20b'],
    [list, { style: 'pipeDelimited' }, ['a,', 'b'], 'q=a%2C%7Cb'],
    [list, {}, ['a', 'b'], 'q=a&q=b'],
    [object({ name: text }), { style: 'deepObject' }, { name: 'x' }, 'q%5Bname%5D=x'],
    [undefined, { content: { 'application/json': { schema: list } } }, ['a'], 'q=%5B%22a%22%5D'],
  ])('%j with %j writes %j as %s', async (schema, more, q, query) => {
    expect((await withQuery(schema, more).send({ q })).url).toBe(`/a?${query}`);
  });

  test.each([
    [list, { explode: false }, ['a,b', 'c'], 'splits there'],
    [list, { explode: false }, [{ a: 1 }], 'must hold only'],
    [{ type: 'object' }, {}, { org: 'other' }, 'an input of its own'],
  ])('%j with %j refuses %j', async (schema, more, q, message) => {
    await expect(withQuery(schema, more).send({ q })).rejects.toThrow(message);
  });

  test('a list that is already joined passes the check of inputs', async () => {
    const [module] = withQuery(list, { explode: false }).modules;
    expect((await module.validateInputs({ q: 'a,b' })).issues).toBeUndefined();
  });

  test.each([
    ['validator', list, { explode: false }, ['a', 'b'], '/a?q=a&q=b'],
    ['handler', { type: 'object' }, {}, { a: 1 }, '/a?q={"a":1}'],
  ])(
    'a %s that reads the parameter otherwise overrules the document',
    async (source, schema, more, q, url) => {
      const app = withQuery(schema, more, [{ source, inputs: { query: object({ q: schema }) } }]);
      expect(decodeURIComponent((await app.send({ q })).url)).toBe(url);
    },
  );

  test.each([
    [list, { style: 'pipeDelimited' }, { style: 'pipeDelimited', explode: false }],
    [object({ name: text }), { style: 'deepObject' }, { style: 'deepObject', explode: true }],
  ])('an export keeps the style of %j', (schema, more, expected) => {
    const { paths } = toOpenApiDocument(new Registry(withQuery(schema, more).modules));
    expect(paths['/a']['post'].parameters[0]).toMatchObject(expected);
  });

  test.each([
    [{ parameters: [{ name: 'sid', in: 'cookie', required: true }] }, 'the cookie sid'],
    [{ parameters: [{ name: 'page', in: 'Query' }] }, 'page is left out'],
    [{ parameters: [{ name: 'page', in: 'query', schema: { type: 'Integer' } }] }, 'page the type Integer'],
    [
      { requestBody: { content: { 'application/json': { schema: object({ n: { type: 'int' } }) } } } },
      'field n of its body the type int',
    ],
  ])('%j gives a warning', (post, message) => {
    expect(documented(post).warnings).toEqual([
      { route: 'POST /a', message: expect.stringContaining(message) },
    ]);
  });
});

test('a 64-bit ID is offered as text, and a JSON body has all its digits', async () => {
  const app = withBody(object({ userId: long, tag_ids: { type: 'array', items: long }, size: long }));
  const { userId, size } = app.modules[0].inputSchema.properties;
  expect([userId.type, size.type]).toEqual(['string', 'integer']);
  expect((await app.send({ userId: LONG, tag_ids: [LONG, 7] })).text).toBe(
    `{"userId":${LONG},"tag_ids":[${LONG},7]}`,
  );
  expect((await app.send({ userId: '1,"admin":true' })).text).toBe('{"userId":"1,\\"admin\\":true"}');
});

describe('the limit on a URL', () => {
  test.each([
    ['a long list', { ids: Array(2e6).fill(1) }],
    ['a list of nothing', { ids: Array(1e5).fill([]) }],
    ['a long text', { q: 'a'.repeat(70_000) }],
    ['a long key above a short list', { filter: { ['k'.repeat(1000)]: Array(100).fill(1) } }],
    ['many arguments', Object.fromEntries(Array.from({ length: 20_000 }, (_, index) => [`k${index}`, 1]))],
    ['a long path', { id: '!'.repeat(70_000) }],
  ])("%s is refused before the app's parser runs, in process and over a URL", async (_name, inputs) => {
    const query = jest.fn();
    const adapter = { ...recordingApp(['GET /a/:id']).adapter, syntaxesOf: () => ({ query }) };
    for (const each of [adapter, remoteAdapter(adapter, { url: 'http://127.0.0.1' })]) {
      const [module] = scanApp(each).modules;
      expect(() => module.preflight({ id: 1, ...inputs }, {})).toThrow('limit of 64 KiB');
    }
    expect(query).not.toHaveBeenCalled();
  });

  test('a long list is sent below it, and in a JSON body past it', async () => {
    expect((await recordingApp(['GET /a']).send({ ids: Array(9000).fill(1) })).url).toHaveLength(54_002);
    expect((await recordingApp(['POST /a']).send({ ids: Array(1e5).fill(1) })).text).toHaveLength(200_009);
  });

  test("a form's fields have a limit too, and its texts have none", async () => {
    const app = recordingApp([
      route('POST /a', { marker: { bodyType: 'application/x-www-form-urlencoded' } }),
    ]);
    await expect(app.send({ ids: Array(1e5).fill(1) })).rejects.toThrow('limit of 256 KiB');
    expect((await app.send({ note: 'a'.repeat(1e6) })).text).toHaveLength(1_000_005);
  });
});
