import { defineModule } from '@x/core';
import fc from 'fast-check';
import { clientOf, openSession, send, start, toolCall, WAYS } from './testing/servers';

const RUNS = { seed: 5, numRuns: 80 };

const add = defineModule({
  id: 'add',
  description: 'Adds one',
  inputSchema: { type: 'object', properties: { n: { type: 'number' } }, required: ['n'] },
  execute: ({ n }) => ({ sum: n + 1 }),
});

test.each([
  [{ origin: 'https://other.example' }, /origin .* is not allowed/],
  [{ host: 'other.example' }, /host .* is not allowed/],
])('a request with %j is refused before anyone is asked who sent it', async (headers, reason) => {
  const authenticate = jest.fn(() => ({ id: 'ada' }));
  const { status, json } = await send(await start({ authenticator: { authenticate } }), { headers });
  expect([status, json.error.message]).toEqual([403, expect.stringMatching(reason)]);
  expect(authenticate).not.toHaveBeenCalled();
});

test.each([{}, { 'transfer-encoding': 'chunked' }])(
  'a request past the size limit gets a 413: %j',
  async (headers) => {
    const url = await start({ maxRequestBytes: 1000 });
    const post = (length) => send(url, { headers, body: toolCall('whoami', { text: 'x'.repeat(length) }) });
    expect([(await post(1000)).status, (await post(800)).status]).toEqual([413, 200]);
  },
);

test('sessions are capped', async () => {
  const url = await start({ maxSessions: 1 });
  await openSession(url);
  const { status, json } = await send(new URL('/sse', url), { method: 'GET' });
  expect([status, json.error.message]).toEqual([503, expect.stringContaining('maxSessions')]);
});

test('a silent session expires, and frees its place', async () => {
  const url = await start({ maxSessions: 1, sessionIdleMs: 1 });
  const { messages, reader } = await openSession(url);
  while (!(await reader.read()).done);
  expect((await send(messages)).status).toBe(404);
  expect((await openSession(url)).messages).not.toEqual(messages);
});

const valid = toolCall('add', { n: 1 });
const validText = JSON.stringify(valid);
const otherThan = (type) => fc.jsonValue({ maxDepth: 2 }).filter((value) => typeof value !== type);
const malformed = fc.oneof(
  fc.nat(validText.length - 1).map((length) => validText.slice(0, length)),
  fc.string({ unit: 'binary' }),
  fc.json({ maxDepth: 3 }),
  ...[
    otherThan('string').map((jsonrpc) => ({ jsonrpc })),
    fc.jsonValue({ maxDepth: 1 }).map((method) => ({ method })),
    otherThan('number').map((id) => ({ id: [id] })),
    fc.jsonValue({ maxDepth: 2 }).map((params) => ({ params })),
    fc.jsonValue({ maxDepth: 1 }).map((name) => ({ params: { name } })),
    fc.jsonValue({ maxDepth: 2 }).map((inputs) => ({ params: { name: 'add', arguments: inputs } })),
  ].map((changes) => changes.map((change) => JSON.stringify({ ...valid, ...change }))),
);

test.each(['2025-06-18', '2026-07-28'])(
  'each malformed message of revision %s gets an error',
  async (revision) => {
    const url = await start({}, [add]);
    const headers = { 'mcp-protocol-version': revision, accept: 'application/json, text/event-stream' };
    const isRefused = async (body) => {
      const { status, json } = await send(url, { body, headers });
      expect(status).toBeLessThan(500);
      expect(typeof json.error?.message === 'string' || json.result.isError).toBe(true);
    };
    await fc.assert(fc.asyncProperty(malformed, isRefused), RUNS);
    expect((await send(url, { body: valid })).result).toEqual({ sum: 2 });
  },
);

test.each(WAYS)('wrong arguments from the %s client each get an error result', async (way) => {
  const client = await clientOf(way, await start({}, [add]));
  const call = (n) => client.callTool({ name: 'add', arguments: { n } });
  await fc.assert(
    fc.asyncProperty(otherThan('number'), async (n) => (await call(n)).isError === true),
    { ...RUNS, numRuns: 30 },
  );
  expect((await call(1)).structuredContent).toEqual({ sum: 2 });
});
