import { Registry } from '@x/core';
import { connect, rpc, start } from '../testing/clients';
import { constant, silent, until } from '../testing/sample-registry';

const PAGE = 'x'.repeat(10_000);
const MODERN = {
  'io.modelcontextprotocol/protocolVersion': '2026-07-28',
  'io.modelcontextprotocol/clientCapabilities': {},
};

async function setUp(transport, options = {}) {
  const runs = [];
  const registry = new Registry([
    constant('page', null, { execute: () => (runs.push('page'), PAGE) }),
    constant('chatter', null, {
      async execute(_inputs, { reportProgress }) {
        for (let progress = 1; progress <= 100; progress++) {
          reportProgress({ progress, message: PAGE });
          await new Promise(setImmediate);
        }
        runs.push('chatter');
        return 'done';
      },
    }),
  ]);
  const logger = { ...silent, warn: jest.fn() };
  const server = await start(registry, transport, { maxUnreadBytes: 100_000, logger, ...options });
  const post = (url, message, headers = {}) =>
    server.fetch(
      new Request(new URL(url, server.url), {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        body: JSON.stringify(message),
      }),
    );
  return { server, runs, logger, post };
}

async function openSession({ server, post }) {
  const reader = (await server.fetch(new Request(`${server.url}/sse`))).body.getReader();
  const read = async () => Buffer.from((await reader.read()).value).toString();
  await read();
  const [, messages] = /data: (.+)/.exec(await read());
  let id = 0;
  async function callPage() {
    const { status } = await post(messages, rpc('tools/call', { name: 'page' }, ++id));
    await new Promise((resume) => setTimeout(resume));
    return status;
  }
  return { read, callPage };
}

it('cuts off the session that has gone longest without reading, once all hold too much together', async () => {
  const host = await setUp('fetch', { sse: true });
  const [slow, stalled] = [await openSession(host), await openSession(host)];
  for (const session of [slow, stalled]) for (let i = 0; i < 4; i++) await session.callPage();
  await slow.read();
  for (let i = 0; i < 4; i++) expect(await slow.callPage()).toBe(202);

  expect(await stalled.callPage()).toBe(404);
  await expect(stalled.read()).rejects.toThrow('cut off');
  expect(host.logger.warn.mock.calls).toEqual([[{}, expect.stringContaining('maxUnreadBytes')]]);
  for (let id = 2; id <= 8; id++) expect(await slow.read()).toContain(`"id":${id}`);
});

it('gives a client that reads any amount, and a message over the limit', async () => {
  const { server } = await setUp('sse', { maxUnreadBytes: 1000 });
  const { call } = await connect('v1', server);
  for (let i = 0; i < 20; i++) expect((await call('page')).content[0].text).toBe(PAGE);
});

it.each([
  ['an older call', {}, undefined],
  ['a modern call', MODERN, 'chatter'],
  ["a modern call that the SDK's handler takes", MODERN, `=?base64?${btoa('chatter')}?=`],
])('leaves out progress, and not the result, for the late reader of %s', async (_call, meta, name) => {
  const { post, runs } = await setUp('fetch');
  const headers = name && {
    'mcp-protocol-version': '2026-07-28',
    'mcp-method': 'tools/call',
    'mcp-name': name,
  };
  const message = rpc('tools/call', { name: 'chatter', _meta: { ...meta, progressToken: 1 } });
  const response = await post('', message, { accept: 'application/json, text/event-stream', ...headers });
  await until(() => runs.length);
  const text = await response.text();
  expect(text).toMatch(/"progress":1,.*"text":"done"/s);
  expect(text.length).toBeLessThan(100_000);
});

it('on stdio, takes no more calls until the client reads, and loses no result', async () => {
  const { server, runs } = await setUp('stdio');
  const send = async (id, params) => {
    server.stdin.write(`${JSON.stringify(rpc('tools/call', params, id))}\n`);
    await new Promise((resume) => setTimeout(resume));
  };
  await send(0, { name: 'chatter', _meta: { progressToken: 1 } });
  await until(() => runs.length);
  for (let id = 1; id <= 50; id++) await send(id, { name: 'page' });
  expect(runs.length).toBeLessThan(20);

  let text = '';
  server.stdout.on('data', (chunk) => (text += chunk));
  await until(() => text.match(/"result"/g)?.length === 51);
  expect(text.match(/notifications\/progress/g).length).toBeLessThan(20);
});
