import { ModuleError, ModuleResult } from '@x/core';
import { ApiKeyAuthenticator } from '@x/server';
import { z } from 'zod';
import { endlessModule, moduleOf, request, serveRpc } from './testing/servers';

const ran = jest.fn();
beforeEach(() => ran.mockClear());

const numbers = (...names) => ({
  inputSchema: z.object(Object.fromEntries(names.map((name) => [name, z.number()]))),
});
const loop = {};
loop.self = loop;

const MODULES = [
  moduleOf('subtract', ({ minuend, subtrahend }) => minuend - subtrahend, numbers('minuend', 'subtrahend')),
  moduleOf('sum', ({ a, b, c }) => a + b + c, numbers('a', 'b', 'c')),
  moduleOf('update', (inputs) => ran(inputs), numbers('a', 'b', 'c', 'd', 'e')),
  moduleOf('notify_hello', (inputs) => ran(inputs), numbers('a')),
  moduleOf('notify_sum', (inputs) => ran(inputs), numbers('a', 'b', 'c')),
  moduleOf('get_data', () => ['hello', 5]),
  moduleOf('text.pad', (inputs) => inputs, {
    inputSchema: z.object({ fill: z.string().optional(), text: z.string(), width: z.number().optional() }),
  }),
  moduleOf('orders.ship', () => {
    throw new ModuleError('OUT_OF_STOCK', 'None left', { details: { left: 0 } });
  }),
  moduleOf('orders.crash', () => Promise.reject(new Error('the password is hunter2'))),
  moduleOf('orders.loop', () => loop),
  moduleOf('orders.refund', () => ran() ?? 'refunded', { annotations: { requiresApproval: true } }),
  moduleOf('orders.chart', () => new ModuleResult({ content: [PNG] })),
  moduleOf('whoami', (_inputs, { identity, request }) => [identity.id, request.address]),
];
const PNG = { type: 'image', contentType: 'image/png', base64: 'AA==' };

const result = (value, id) => ({ jsonrpc: '2.0', result: value, id });
const error = (code, id) => ({
  jsonrpc: '2.0',
  error: expect.objectContaining({ code, message: expect.any(String) }),
  id,
});
const notification = (method, params?) => ({ jsonrpc: '2.0', method, params });

describe.each(['/rpc', '/cmd'])('the examples of the JSON-RPC 2.0 specification, at %s', (path) => {
  test.each([
    ['positional parameters', request('subtract', [42, 23], 1), result(19, 1)],
    ['positional parameters, swapped', request('subtract', [23, 42], 2), result(-19, 2)],
    ['named parameters', request('subtract', { subtrahend: 23, minuend: 42 }, 3), result(19, 3)],
    ['named parameters, swapped', request('subtract', { minuend: 42, subtrahend: 23 }, 4), result(19, 4)],
    ['an unknown method', request('foobar', undefined, '1'), error(-32601, '1')],
    ['invalid JSON', '{"jsonrpc": "2.0", "method": "foobar, "params": "bar", "baz]', error(-32700, null)],
    ['an invalid request', { jsonrpc: '2.0', method: 1, params: 'bar' }, error(-32600, null)],
    [
      'a batch of invalid JSON',
      '[{"jsonrpc": "2.0", "method": "sum"},{"jsonrpc": "2.0", "method"]',
      error(-32700, null),
    ],
    ['an empty batch', [], error(-32600, null)],
    ['a batch of one that is invalid', [1], [error(-32600, null)]],
    ['a batch of three that are invalid', [1, 2, 3], Array(3).fill(error(-32600, null))],
    [
      'a mixed batch',
      [
        request('sum', [1, 2, 4], '1'),
        notification('notify_hello', [7]),
        request('subtract', [42, 23], '2'),
        { foo: 'boo' },
        request('foo.get', { name: 'myself' }, '5'),
        request('get_data', undefined, '9'),
      ],
      [result(7, '1'), result(19, '2'), error(-32600, null), error(-32601, '5'), result(['hello', 5], '9')],
    ],
  ])('%s', async (_name, body, expected) => {
    const { status, json } = await (await serveRpc(MODULES)).ask(path, body);
    expect([status, json]).toEqual([200, expected]);
  });

  test.each([
    [notification('update', [1, 2, 3, 4, 5]), 1],
    [notification('foobar'), 0],
    [[notification('notify_sum', [1, 2, 4]), notification('notify_hello', [7])], 2],
  ])('notifications run, and get no answer: %j', async (body, calls) => {
    expect(await (await serveRpc(MODULES)).ask(path, body)).toMatchObject({ status: 204, text: '' });
    expect(ran).toHaveBeenCalledTimes(calls);
  });
});

test('every route is off by default', async () => {
  const { ask } = await serveRpc(MODULES, { rpc: undefined });
  const paths = ['/rpc', '/cmd', '/info', '/tools', '/tools/sum/call', '/openapi.json'];
  for (const path of paths) expect((await ask(path)).status).toBe(404);
});

test('positional parameters are the required and then the optional, and null skips one', async () => {
  const { ask } = await serveRpc(MODULES);
  expect((await ask('/rpc', request('text-pad', ['a', null, 3]))).json.result).toEqual({
    text: 'a',
    width: 3,
  });
  expect((await ask('/rpc', request('text.pad', ['a', '-', 3, 4]))).json.error).toMatchObject({
    code: -32602,
    message: expect.stringContaining('[text, fill, width]'),
  });
});

test('each call of a batch ends in its own way, and an error keeps its code, details and trace id', async () => {
  const { ask } = await serveRpc(MODULES);
  const methods = ['orders.ship', 'orders.crash', 'orders.loop', 'sum', 'orders.chart'];
  const { json, text } = await ask('/rpc', [
    ...methods.map((each) => request(each)),
    request('notify_hello', [1], null),
  ]);
  expect(json).toEqual([
    ...[-32000, -32603, -32603, -32602].map((code) => error(code, 1)),
    result({ content: [PNG] }, 1),
    result(null, null),
  ]);
  expect(json[0].error.data).toMatchObject({
    code: 'OUT_OF_STOCK',
    details: { left: 0 },
    trace_id: expect.stringMatching(/^[\da-f]{32}$/),
  });
  expect(text).not.toContain('hunter2');
});

test('a batch past the cap runs nothing, and one within it counts call by call', async () => {
  const { ask } = await serveRpc(MODULES, { maxBatchSize: 3, rateLimit: '2/h' });
  const batch = (size) => Array(size).fill(request('notify_hello', [1]));
  expect((await ask('/rpc', batch(4))).json).toEqual(error(-32600, null));
  expect(ran).not.toHaveBeenCalled();
  const codes = (await ask('/rpc', batch(3))).json.map((each) => each.error?.data.code);
  expect(codes.sort()).toEqual(['RATE_LIMITED', undefined, undefined]);
});

test.each([
  [{ command: 'subtract', params: { minuend: 5, subtrahend: 2 } }, 200, { result: 3 }],
  [{ command: 'subtract', params: [5, 2] }, 200, { result: 3 }],
  [{ params: { command: 'subtract', minuend: 5, subtrahend: 2 } }, 200, { result: 3 }],
  [{ command: 'help', params: { name: 'sum' } }, 200, { result: { id: 'sum', parameters: ['a', 'b', 'c'] } }],
  [{ params: { command: 'help', cmdname: 'text-pad' } }, 200, { result: { id: 'text.pad' } }],
  [request('help', ['sum']), 200, { result: { id: 'sum' } }],
  [{ command: 'help' }, 200, { result: { tools: MODULES.map(() => ({ inputSchema: { type: 'object' } })) } }],
  [{ command: 'help', params: ['nothing'] }, 404, { error: { code: -32601 } }],
  [{ command: 'nothing' }, 404, { error: { code: -32601 } }],
  [{ command: 'get_data', title: 'lost' }, 400, { error: { message: expect.stringContaining('"title"') } }],
  [{ command: 'sum', params: 'text' }, 400, { error: { code: -32602 } }],
  [{}, 400, { error: { message: expect.stringContaining('No command') } }],
])('/cmd answers %j', async (body, status, json) => {
  expect(await (await serveRpc(MODULES)).ask('/cmd', body)).toMatchObject({ status, json });
});

test('REST lists the tools and calls them', async () => {
  const { ask } = await serveRpc(MODULES, { name: 'shop', version: '2.0.0', toolSearch: true });
  const { tools } = (await ask('/tools')).json;
  expect((await ask('/info')).json).toEqual({ name: 'shop', version: '2.0.0', tools });
  expect(tools.find(({ id }) => id === 'text.pad')).toMatchObject({
    name: 'text-pad',
    inputSchema: { required: ['text'] },
  });
  expect((await ask('/tools/text-pad/call', { input: { text: 'a' } })).json).toEqual({
    output: { text: 'a' },
  });
  expect(await ask('/tools/orders.ship/call', {})).toMatchObject({
    status: 422,
    json: { output: null, error: { code: 'OUT_OF_STOCK' } },
  });
  expect([(await ask('/rpc')).status, (await ask('/tools', {})).status]).toEqual([405, 405]);
});

test.each([
  ['{', {}, 400, 'not JSON'],
  [{ text: 'a' }, {}, 400, '"text" is not a key'],
  [{}, { 'content-type': 'text/plain' }, 415, 'Content-Type'],
  [{ input: { text: 'a'.repeat(2000) } }, {}, 413, 'maxRequestBytes'],
  [undefined, {}, 405, 'POST'],
])(
  'REST refuses a request that it cannot read as it does a call: %#',
  async (body, headers, status, said) => {
    const { ask } = await serveRpc(MODULES, { maxRequestBytes: 1000 });
    expect(await ask('/tools/text-pad/call', body, { headers })).toMatchObject({
      status,
      json: {
        output: null,
        error: { code: 'GENERAL_INVALID_INPUT', message: expect.stringContaining(said) },
      },
    });
  },
);

test('an id that could not be sent back exactly is refused before the call runs', async () => {
  const { ask } = await serveRpc(MODULES);
  const withId = (id) => ask('/rpc', `{"jsonrpc":"2.0","method":"notify_hello","params":[1],"id":${id}}`);
  expect((await withId('9007199254740993')).json).toEqual(error(-32600, null));
  expect(ran).not.toHaveBeenCalled();
  expect((await withId('9007199254740991')).json).toEqual(result(null, 9007199254740991));
});

const WAYS = [
  ['/rpc', (method) => ['/rpc', request(method)]],
  ['/cmd', (command) => ['/cmd', { command }]],
  ['REST', (name) => [`/tools/${name}/call`, {}]],
];

describe.each(WAYS)('a call by %s', (_name, callOf) => {
  test('needs the credential, and is made as its owner', async () => {
    const authenticator = new ApiKeyAuthenticator({ keys: [{ id: 'ada', key: 'key-ada' }] });
    const { ask } = await serveRpc(MODULES, { authenticator });
    expect((await ask(...callOf('whoami'))).status).toBe(401);
    const { text } = await ask(...callOf('whoami'), { headers: { 'x-api-key': 'key-ada' } });
    expect(text).toContain('["ada","127.0.0.1"]');
  });

  test('does not run without approval, which a handler can give', async () => {
    const refused = await (await serveRpc(MODULES)).ask(...callOf('orders.refund'));
    expect(refused.text).toMatch(/APPROVAL_DENIED.*cannot_ask/);
    expect(ran).not.toHaveBeenCalled();
    const { ask } = await serveRpc(MODULES, { approvalHandler: () => true });
    expect((await ask(...callOf('orders.refund'))).text).toContain('"refunded"');
  });

  test("stays within the server's filter", async () => {
    const { ask } = await serveRpc(MODULES, { prefix: 'orders' });
    expect((await ask(...callOf('get_data'))).text).toContain('MODULE_NOT_FOUND');
  });

  test('is aborted when its caller leaves', async () => {
    const { module, started, aborted } = endlessModule('wait');
    const { ask } = await serveRpc([module], { timeoutMs: 0 });
    const leaving = new AbortController();
    const asked = ask(...callOf('wait'), { signal: leaving.signal });
    await started;
    leaving.abort();
    await expect(asked).rejects.toThrow('aborted');
    await aborted;
  });
});
