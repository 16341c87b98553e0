import type { ContractCase } from '../contract-case';

const echo = ({ params, query, body }) => ({ params, query, body });
const object = (properties, required = []) => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});
const [text, integer] = [{ type: 'string' }, { type: 'integer' }];
const address = object({ city: text, zip: text });
const person = object({
  address,
  homes: { type: 'array', items: address },
  note: text,
  due: { type: ['string', 'null'] },
});
const RESERVED = [
  'authorization',
  'cookie',
  'host',
  'x-forwarded-for',
  'x-http-method-override',
  'x-original-url',
];

export const placedArguments: ContractCase = {
  name: 'each argument arrives in its place',
  routes: [
    { route: 'POST /people', id: 'people.create', tool: { body: person }, handle: echo },
    {
      route: 'GET /people',
      id: 'people.list',
      tool: { query: object({ limit: integer, tag: { type: 'array', items: text }, where: text }) },
      handle: echo,
    },
    { route: 'PUT /tags/:name', id: 'tags.update', tool: { body: object({ name: text }) }, handle: echo },
    {
      route: 'PUT /scores',
      id: 'scores.update',
      tool: { body: { type: 'array', items: integer } },
      handle: echo,
    },
    {
      route: 'DELETE /items',
      id: 'items.delete',
      tool: { body: object({ ids: { type: 'array', items: integer } }) },
      handle: echo,
    },
    { route: 'GET /files/export', id: null, tool: { hidden: true }, handle: () => 'hidden' },
    { route: 'GET /files/:id', id: 'files.get', handle: echo },
    { route: 'DELETE /people', id: null, tool: { hidden: true }, handle: () => 'hidden' },
    {
      route: 'GET /sent',
      id: 'sent.list',
      tool: {
        name: 'sent.list',
        headers: object(Object.fromEntries(['x-note', ...RESERVED].map((name) => [name, text]))),
      },
      handle: ({ headers }) => headers,
    },
  ],

  tests(apps) {
    const call = (id, inputs, context?) => apps.last.executor.call(id, inputs, context);

    test.each([
      [
        'people.create',
        { address: '{"city":"Oslo"}', note: '{"a":1}' },
        'body',
        { address: { city: 'Oslo' }, note: '{"a":1}' },
      ],
      ['people.create', { homes: ' [{"city":"Oslo","zip":null}]' }, 'body', { homes: [{ city: 'Oslo' }] }],
      ['people.create', { address: '{broken' }, 'body', { address: '{broken' }],
      [
        'people.create',
        { note: null, due: null, address: { zip: null } },
        'body',
        { due: null, address: {} },
      ],
      ['people.create', { more: null, address: { more: 1 } }, 'body', { more: null, address: { more: 1 } }],
      ['people.create', {}, 'body', {}],
      ['people.list', { limit: null, tag: [] }, 'query', {}],
      ['people.list', { limit: '', where: '' }, 'query', { where: '' }],
      ['people.create', { address: '', note: '' }, 'body', { note: '' }],
      ['people.list', { tag: '["a","b"]', more: '' }, 'query', { tag: ['a', 'b'], more: '' }],
      ['people.list', { where: { a: [1] } }, 'query', { where: '{"a":[1]}' }],
      ['tags.update', { name: 'old', body_name: 'new' }, 'params', { name: 'old' }],
      ['tags.update', { name: 'old', body_name: 'new' }, 'body', { name: 'new' }],
      ['scores.update', { body: [1, 2], more: 1 }, 'body', [1, 2]],
      ['scores.update', { body: '[]' }, 'body', []],
      ['items.delete', { ids: [1] }, 'body', { ids: [1] }],
      ['people.create', { _method: 'card' }, 'body', { _method: 'card' }],
    ])('%s with %j gives the %s %j', async (id, inputs, part, expected) => {
      expect((await call(id, inputs))[part]).toEqual(expected);
    });

    test.each([
      'a/b',
      'a?x=1',
      '%65xport',
      'export/',
      'export;a',
      'export#',
      'export ',
      '../files/export',
      '..\\a',
      '%2e%2e',
    ])('the handler sees the id %j', async (id) =>
      expect((await call('files.get', { id })).params).toEqual({ id }),
    );

    test.each(['export', 'EXPORT', 'Export'])('the id %j never reaches the hidden route', async (id) => {
      const outcome = await call('files.get', { id }).catch(({ message }) => message);
      expect([{ id }, expect.stringContaining('another route')]).toContainEqual(outcome.params ?? outcome);
    });

    test.each([{ _method: 'delete' }, { _method: ['DELETE'] }, { query: { _method: 'DELETE' } }])(
      '%j asks for a hidden route, and is refused',
      (inputs) =>
        expect(call('people.create', inputs)).rejects.toThrow('DELETE /people, which is another route'),
    );

    test.each([
      ['files.get', { id: 2 ** 60 }, 'may have lost digits'],
      ['items.delete', { ids: [2 ** 60] }, 'may have lost digits'],
      ['people.list', { tag: Array(20_000).fill('a') }, 'limit of 64 KiB'],
    ])('%s refuses what would not arrive whole', (id, inputs, message) =>
      expect(call(id, inputs)).rejects.toThrow(message),
    );

    test('no argument sets a reserved header, or adds one by a line break', async () => {
      const inputs = RESERVED.flatMap((name) => [name, name.replaceAll('-', '_')]).map((key) => [
        key,
        'mine',
      ]);
      const headers = await call('sent.list', { ...Object.fromEntries(inputs), x_note: 'mine' });
      expect(Object.keys(headers).filter((name) => headers[name] === 'mine')).toEqual(['x-note']);
      await expect(call('sent.list', { x_note: 'a\r\ncookie: b' })).rejects.toThrow('must be one line');
    });

    test("the caller's credentials, language, trace and host reach the app", async () => {
      const headers = {
        authorization: 'Bearer a',
        'accept-language': 'nb',
        traceparent: `00-${'a'.repeat(32)}-${'b'.repeat(16)}-01`,
        host: 'shop.example',
      };
      const seen = await call('sent.list', {}, { request: { headers: { ...headers, 'x-other': 'o' } } });
      expect(seen).toMatchObject(headers);
      expect(seen).not.toHaveProperty('x-other');
    });
  },
};
