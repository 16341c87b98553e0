import { Client as NewClient, StreamableHTTPClientTransport as NewHttp } from '@modelcontextprotocol/client';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { createLogger, defineModule, Registry } from '@x/core';
import { serve } from '@x/server';

const INFO = { name: 'e2e', version: '1.0.0' };
const YES = { action: 'accept' };
const never = () => new Promise(() => undefined);
const outputOf = (result) => JSON.parse(result.content[0].text);

const closers = [];
afterEach(async () => {
  for (const close of closers.splice(0).reverse()) await close();
});

async function start(options = {}) {
  const paid = [];
  const registry = new Registry(
    [
      { id: 'pay', annotations: { requiresApproval: true }, execute: (inputs) => paid.push(inputs) },
      { id: 'ping', execute: () => ({ code: 'ran' }) },
      { id: 'hang', execute: never },
    ].map((definition) => defineModule({ description: 'A module', ...definition })),
  );
  const logger = createLogger({ logLevel: 'CRITICAL' });
  const server = await serve(registry, { transport: 'streamable-http', port: 0, logger, ...options });
  closers.push(server.close);
  return { url: new URL(server.url), paid };
}

/** A real client of one era. `posts` holds each request that it sent, so that one can be sent again. */
async function connect(era, url, onQuestion?, beforePost = async (_post) => undefined) {
  const posts = [];
  const record = async (_url, init) => {
    if (init.method === 'POST') await beforePost(init).then(() => posts.push(init));
    return fetch(url, init);
  };
  const capabilities = onQuestion ? { elicitation: {} } : {};
  const isNew = era === '2026-07-28';
  const client = isNew
    ? new NewClient(INFO, { capabilities, versionNegotiation: { mode: { pin: era } } })
    : new Client(INFO, { capabilities });
  if (onQuestion) {
    client.setRequestHandler(isNew ? 'elicitation/create' : ElicitRequestSchema, ({ params }) =>
      onQuestion(params.message),
    );
  }
  await client.connect(new (isNew ? NewHttp : StreamableHTTPClientTransport)(url, { fetch: record }));
  closers.push(() => client.close());
  const call = async (name, inputs = {}) => outputOf(await client.callTool({ name, arguments: inputs }));
  return { client, call, posts };
}

const isAnswer = ({ body }) => body.includes('"accept"');

async function resend(url, { headers, body }, change = {}) {
  const changed = new Headers(headers);
  if (change.token) changed.set('authorization', `Bearer ${change.token}`);
  const init = { method: 'POST', headers: changed, body: change.body?.(body) ?? body };
  return (await fetch(url, init)).json();
}

describe.each(['2025-11-25', '2026-07-28'])('a client of %s', (era) => {
  it('shows the arguments, runs them once on a yes, and cannot replay it', async () => {
    const { url, paid } = await start();
    const onQuestion = jest.fn(() => YES);
    const { call, posts } = await connect(era, url, onQuestion);
    await call('pay', { amount: 5 });
    expect(onQuestion.mock.calls).toEqual([[expect.stringMatching(/call of pay\?.*"amount": 5\n}$/s)]]);
    expect(await resend(url, posts.find(isAnswer))).toHaveProperty('error');
    expect(paid).toEqual([{ amount: 5 }]);
  });

  it('cannot hand its yes to another caller or other arguments', async () => {
    const { url, paid } = await start();
    // An older client's answer holds no arguments: they never leave the server.
    const raised =
      era === '2026-07-28' ? [{ body: (body) => body.replace('"amount":5', '"amount":500') }] : [];
    const changes = [{ token: 'other' }, ...raised];
    const replies = [];
    const sendChangedFirst = async (post) => {
      if (isAnswer(post)) for (const change of changes) replies.push(await resend(url, post, change));
    };
    await (await connect(era, url, () => YES, sendChangedFirst)).call('pay', { amount: 5 });
    expect(replies.map((reply) => 'error' in reply)).toEqual(changes.map(() => true));
    expect(paid).toEqual([{ amount: 5 }]);
  });

  it.each([
    ['declines', () => ({ action: 'decline' })],
    ['cannot ask', undefined],
  ])('runs nothing when it %s', async (_case, onQuestion) => {
    const { url, paid } = await start();
    expect((await (await connect(era, url, onQuestion)).call('pay')).code).toBe('APPROVAL_DENIED');
    expect(paid).toEqual([]);
  });

  it('runs nothing when its yes comes late', async () => {
    const { url, paid } = await start({ approvalTimeoutMs: 10 });
    const { call } = await connect(era, url, () => new Promise((answer) => setTimeout(answer, 100, YES)));
    expect(await call('pay')).toMatchObject({ code: 'APPROVAL_TIMEOUT', retryable: true });
    expect(paid).toEqual([]);
  });

  it('sees and calls only what the rules allow', async () => {
    const { url } = await start({ acl: { rules: [{ callers: ['*'], targets: ['ping'], effect: 'allow' }] } });
    const { client, call } = await connect(era, url);
    expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(['ping']);
    expect((await call('pay')).code).toBe('ACL_DENIED');
  });

  it('is held to the size of a request, and served on', async () => {
    const { call } = await connect(era, (await start({ maxRequestBytes: 2000 })).url);
    await expect(call('ping', { a: 'x'.repeat(2000) })).rejects.toThrow('over 2000 bytes');
    expect((await call('ping')).code).toBe('ran');
  });

  it('is held to the rate and the time limit', async () => {
    const { call } = await connect(era, (await start({ rateLimit: '1/h', timeoutMs: 10 })).url);
    expect([(await call('hang')).code, (await call('ping')).code]).toEqual([
      'MODULE_TIMEOUT',
      'RATE_LIMITED',
    ]);
  });

  it('is turned away while the only slot is taken', async () => {
    const { url } = await start({ maxConcurrentCalls: 1 });
    const other = await connect(era, url);
    const codes = [];
    const { call } = await connect(era, url, async () => {
      codes.push((await other.call('ping')).code);
      return YES;
    });
    await call('pay');
    expect([...codes, (await other.call('ping')).code]).toEqual(['SERVER_BUSY', 'ran']);
  });

  it.each([
    [65, undefined],
    [50_000, undefined],
    [50_000, () => YES],
  ])('is told of arguments nested %d deep, and served on', async (depth, onQuestion) => {
    const { url } = await start();
    const { call, posts } = await connect(era, url, onQuestion);
    await call('ping', { a: 'here' });
    const { headers, body } = posts.at(-1);
    const deep = body.replace('"here"', '['.repeat(depth - 1) + ']'.repeat(depth - 1));
    const response = await fetch(url, { method: 'POST', headers, body: deep });
    expect(await response.text()).toMatch(/nested (more than 64 deep|too deeply)/);
    expect((await call('ping')).code).toBe('ran');
  });
});

it('keeps a denied tool out of searches, suggestions and /health', async () => {
  const acl = { rules: [{ callers: ['*'], targets: ['ping'], effect: 'allow' }] };
  const { url } = await start({ acl, toolSearch: true });
  const { call } = await connect('2025-11-25', url);
  const found = await call('search_tools', { query: 'pay module' });
  expect(found.tools.map(({ name }) => name)).toEqual(['ping']);
  expect((await call('call_tool', { name: 'pey' })).details.suggestions).toEqual([]);
  expect(await (await fetch(new URL('/health', url))).json()).toMatchObject({ module_count: 1 });
});
