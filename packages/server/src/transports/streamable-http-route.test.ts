import { connect, rpc, send, start } from '../testing/clients';
import { sampleRegistry, until } from '../testing/sample-registry';

async function setUp(options = {}) {
  const { registry, held } = sampleRegistry();
  return { held, server: await start(registry, 'streamable-http', options) };
}

const hold = rpc('tools/call', { name: 'hold' });
const cancel = { jsonrpc: '2.0', method: 'notifications/cancelled', params: { requestId: 1 } };

describe('cancelling across requests', () => {
  it('spares the call of a client with the same address, credentials and request id', async () => {
    const { server, held } = await setUp();
    const headers = { authorization: 'Bearer shared' };
    const [first, second] = [await connect('v1', server, headers), await connect('v1', server, headers)];
    const controller = new AbortController();
    const cancelled = first.call('hold', {}, { signal: controller.signal });
    await until(() => held.length === 1);
    const spared = second.call('hold');
    await until(() => held.length === 2);
    controller.abort();
    await expect(cancelled).rejects.toThrow();
    await until(() => held[0].signal.aborted);
    held[1].finish('done');
    expect((await spared).content[0].text).toBe('done');
  });

  it('goes by the Authorization header of a client without a session id', async () => {
    const { server, held } = await setUp();
    const answer = send(server.url, hold, { headers: { authorization: 'Bearer a' } });
    await until(() => held.length);
    await send(server.url, cancel);
    await send(server.url, cancel, { headers: { authorization: 'Bearer b' } });
    expect(held[0].signal.aborted).toBe(false);
    await send(server.url, cancel, { headers: { authorization: 'Bearer a' } });
    expect((await answer).text).not.toContain('data:');
    expect(held[0].signal.aborted).toBe(true);
  });

  it('aborts a call whose client has gone', async () => {
    const { server, held } = await setUp();
    const { call, client } = await connect('v1', server);
    const result = call('hold').catch((error) => error);
    await until(() => held.length);
    await client.close();
    await until(() => held[0].signal.aborted);
    expect(await result).toBeInstanceOf(Error);
  });
});

it('answers a batch with an array', async () => {
  const { server } = await setUp();
  const { json } = await send(server.url, [rpc('ping'), cancel, rpc('tools/call', { name: 'primes' }, 2)]);
  expect(json.map(({ id }) => id).sort()).toEqual([1, 2]);
});

it.each([
  ['text that is not JSON', '{', {}, 400, -32700],
  ['no body', undefined, {}, 400, -32700],
  ['JSON that is not a message', { hello: 1 }, {}, 400, -32600],
  ['null', 'null', {}, 400, -32600],
  ['an empty batch', [], {}, 400, -32600],
  ['a batch of 101', Array.from({ length: 101 }, (_, id) => rpc('ping', {}, id)), {}, 400, -32000],
  ['another content type', rpc('ping'), { 'content-type': 'text/plain' }, 415, -32000],
  ['an unknown revision', rpc('ping'), { 'mcp-protocol-version': '1999-01-01' }, 400, -32000],
  [
    'a modern header on an older body',
    rpc('tools/list'),
    { 'mcp-protocol-version': '2026-07-28' },
    400,
    -32602,
  ],
  ['an unknown method', rpc('subscriptions/listen'), {}, 200, -32601],
  ['a call without a name', rpc('tools/call', {}), {}, 200, -32602],
])('names the fault in %s', async (_case, body, headers, status, code) => {
  const { server } = await setUp();
  expect(await send(server.url, body, { headers })).toMatchObject({ status, json: { error: { code } } });
});

it.each([
  ['declared', {}],
  ['chunked', { 'transfer-encoding': 'chunked' }],
])('takes a %s body of up to 10 MiB', async (_case, headers) => {
  const { server } = await setUp();
  const sized = (bytes) => JSON.stringify(rpc('ping')).padEnd(bytes);
  const options = { headers: { ...headers, connection: 'keep-alive' } };
  expect((await send(server.url, sized(10 * 2 ** 20), options)).status).toBe(200);
  const refused = await send(server.url, sized(10 * 2 ** 20 + 1), options);
  expect(refused).toMatchObject({ status: 413, text: expect.stringContaining('maxRequestBytes') });
});

it('holds a GET open only under dynamic, and only for so many', async () => {
  const listen = ({ url }) => fetch(url, { headers: { accept: 'text/event-stream' } });
  expect((await listen((await setUp()).server)).status).toBe(405);

  const { server } = await setUp({ dynamic: true, maxSessions: 1 });
  const first = await listen(server);
  expect([first.status, (await listen(server)).status]).toEqual([200, 503]);
  await first.body.cancel();
  await until(async () => (await listen(server)).status === 200);
});
