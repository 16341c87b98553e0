import { createHash } from 'node:crypto';
import { defineModule, ModuleError, Registry } from '@x/core';
import { ApiKeyAuthenticator, createEndpoint, serve } from '..';

const refund = jest.fn((inputs) => inputs);
const MODULES = [
  { id: 'orders.list', annotations: { readonly: true }, metadata: { secret: 's3' }, execute: () => [1] },
  { id: 'orders.long', execute: () => 'x'.repeat(9000) },
  { id: 'orders.refund', annotations: { requiresApproval: true }, execute: refund },
  { id: 'orders.ship', execute: () => Promise.reject(new ModuleError('OUT_OF_STOCK', 'None left')) },
  { id: 'admin.wipe', execute: () => 'wiped' },
].map((each) => defineModule({ description: 'A tool', inputSchema: { type: 'object' }, ...each }));

const keys = [
  { id: 'ada', key: 'key-ada', roles: ['admin'] },
  { id: 'bob', key: 'key-bob' },
];
const as = (id) => ({ 'x-api-key': `key-${id}` });
const logger = { debug() {}, info() {}, warn() {}, error() {} };

let server;
beforeEach(() => refund.mockClear());
afterEach(() => server?.close());

async function start(options = {}) {
  const defaults = { transport: 'streamable-http', port: 0, logger, explorer: true, allowExecute: true };
  server = await serve(new Registry(MODULES), { ...defaults, ...options });
}

async function ask(path, { body, headers } = {}) {
  const response = await fetch(new URL(`/explorer/${path}`, server.url), {
    headers: { 'content-type': 'application/json', ...headers },
    ...(body && { method: 'POST', body: JSON.stringify(body) }),
  });
  return { status: response.status, headers: response.headers, ...(await response.json()) };
}
const call = (name, body = {}, headers = {}) => ask(`tools/${name}/call`, { body, headers });

test('it is off by default, and then does not run tools by default', async () => {
  await start({ explorer: undefined });
  expect([server.explorerUrl, (await ask('')).status, (await ask('tools')).status]).toEqual([
    undefined,
    404,
    404,
  ]);
  await server.close();
  await start({ allowExecute: undefined });
  expect((await ask('tools')).server.allowExecute).toBe(false);
  expect(await call('orders-list')).toMatchObject({
    status: 403,
    error: { message: expect.stringContaining('--allow-execute') },
  });
});

test('the page needs no token, and its policy admits only its own script and styles', async () => {
  await start({ authenticator: new ApiKeyAuthenticator({ keys }), explorerPrefix: '/dev/tools/' });
  expect(server.explorerUrl).toBe(new URL('/dev/tools/', server.url).href);
  const response = await fetch(server.explorerUrl);
  const html = await response.text();
  const policy = response.headers.get('content-security-policy').split('; ');
  for (const tag of ['script', 'style']) {
    const [, text] = new RegExp(`<${tag}>(.*?)</${tag}>`, 's').exec(html);
    expect(policy).toContain(`${tag}-src 'sha256-${createHash('sha256').update(text).digest('base64')}'`);
  }
  expect(policy).toEqual(expect.arrayContaining(["default-src 'none'", "frame-ancestors 'none'"]));
});

test('credentials and access rules decide what is listed, shown and run', async () => {
  const rules = [
    { callers: ['*'], targets: ['orders.*'], effect: 'allow' },
    { callers: ['*'], targets: ['admin.*'], effect: 'allow', conditions: { roles: ['admin'] } },
  ];
  await start({ authenticator: new ApiKeyAuthenticator({ keys }), acl: { rules } });
  const outcomes = async (headers) => [
    (await ask('tools', { headers })).tools?.some(({ id }) => id === 'admin.wipe'),
    (await ask('tools/admin-wipe', { headers })).status,
    (await call('admin.wipe', {}, headers)).status,
  ];
  expect(await outcomes({})).toEqual([undefined, 401, 401]);
  expect(await outcomes(as('bob'))).toEqual([false, 404, 403]);
  expect(await outcomes(as('ada'))).toEqual([true, 200, 200]);
});

test("the server's filter and limits hold, and metadata stays private", async () => {
  await start({ prefix: 'orders', maxResultBytes: 2000, maxRequestBytes: 200, rateLimit: '3/h' });
  expect(JSON.stringify(await ask('tools/orders.list'))).not.toContain('s3');
  expect((await call('admin-wipe')).error.code).toBe('MODULE_NOT_FOUND');
  expect((await call('orders-list', { input: { text: 'x'.repeat(200) } })).status).toBe(413);
  expect((await call('orders-long')).content[1].text).toContain('cut to fit the limit of 2000 bytes');
  expect(await call('orders-ship')).toMatchObject({
    status: 422,
    output: null,
    error: { code: 'OUT_OF_STOCK' },
  });
  const { status, headers } = await call('orders-list');
  expect([status, Number(headers.get('retry-after')) > 0]).toEqual([429, true]);
});

test('an approval is bound to caller, tool and input, and is spent once', async () => {
  await start({ authenticator: new ApiKeyAuthenticator({ keys }) });
  const input = { amount: 5 };
  expect((await call('orders-refund', { input }, as('ada'))).error.code).toBe('APPROVAL_DENIED');
  const { status, question } = await call('orders-refund', { input, interactive: true }, as('ada'));
  expect([status, question.message]).toEqual([202, expect.stringContaining('"amount": 5')]);

  const answer = { ticket: question.ticket, action: 'accept' };
  const misuses = await Promise.all([
    call('orders-refund', { input, answer: { ...answer, ticket: 'made-up' } }, as('ada')),
    call('orders-refund', { input, answer }, as('bob')),
    call('orders-refund', { input: { amount: 500 }, answer }, as('ada')),
    call('orders-list', { input, answer }, as('ada')),
  ]);
  expect(misuses.map((each) => each.status)).toEqual([400, 400, 400, 400]);
  expect(refund).not.toHaveBeenCalled();
  expect((await call('orders-refund', { input, answer }, as('ada'))).structuredContent).toEqual(input);
  expect((await call('orders-refund', { input, answer }, as('ada'))).error.message).toContain('spent');
  expect(refund).toHaveBeenCalledTimes(1);
});

test('where a handler decides on approval, the visitor is not asked', async () => {
  await start({ approvalHandler: () => false });
  expect((await call('orders-refund', { interactive: true })).error.code).toBe('APPROVAL_DENIED');
});

test.each([
  ['a foreign origin', {}, { origin: 'https://other.example' }, 403],
  ['a page on another port', {}, { origin: 'http://localhost:1', 'sec-fetch-site': 'same-site' }, 403],
  ['a type that a form can post', {}, { 'content-type': 'text/plain' }, 415],
  ['arguments beside input', { amount: 5 }, {}, 400],
  ['a list as input', { input: [] }, {}, 400],
  ['a bare yes', { answer: true }, {}, 400],
])('a call with %s is refused', async (_, body, headers, status) => {
  await start();
  expect((await call('orders-list', body, headers)).status).toBe(status);
});

test.each(['explorer', '', '/a b', '/a/../b', '/*', '//', '/mcp'])(
  'the prefix %j is refused',
  (explorerPrefix) => {
    expect(() => createEndpoint(new Registry(), { explorer: true, explorerPrefix })).toThrow(
      /^explorerPrefix /,
    );
  },
);
