import { connect, rpc, send, start } from '../testing/clients';
import { sampleRegistry, until } from '../testing/sample-registry';

describe.each(['v1', 'modern'])('%s clients whose request ids are the same', (kind) => {
  it('get their own credentials, progress, results and cancellations', async () => {
    const { registry, held } = sampleRegistry();
    const server = await start(registry, 'streamable-http');
    const calls = [];
    for (const name of ['a', 'b', 'c']) {
      const { call } = await connect(kind, server, { authorization: name });
      const [progress, leave] = [[], new AbortController()];
      const options = { signal: leave.signal, onprogress: ({ message }) => progress.push(message) };
      calls.push({ progress, leave, result: call('hold', {}, options).catch(() => 'cancelled') });
      await until(() => held.length === calls.length);
    }

    for (const { reportProgress, request } of held) {
      reportProgress({ progress: 1, message: request.headers.authorization });
    }
    await until(() => calls.every(({ progress }) => progress.length));
    calls[1].leave.abort();
    await until(() => held[1].signal.aborted);
    for (const { finish, request } of held.toReversed()) finish(request.headers.authorization);

    expect(calls.map(({ progress }) => progress)).toEqual([['a'], ['b'], ['c']]);
    expect(held.map(({ signal }) => signal.aborted)).toEqual([false, true, false]);
    expect(await Promise.all(calls.map(({ result }) => result))).toMatchObject([
      { content: [{ text: 'a' }] },
      'cancelled',
      { content: [{ text: 'c' }] },
    ]);
  });
});

describe('a call of revision 2026-07-28', () => {
  const _meta = {
    'io.modelcontextprotocol/protocolVersion': '2026-07-28',
    'io.modelcontextprotocol/clientCapabilities': {},
  };
  const post = async ({ url }, params, given) => {
    const headers = { 'mcp-protocol-version': '2026-07-28', 'mcp-method': 'tools/call', ...given };
    const { status, json } = await send(url, rpc('tools/call', { _meta, ...params }, 'id'), { headers });
    return { status, json };
  };

  it.each([
    [{ name: 'math-add', arguments: { a: 1, b: 2 } }],
    [{ name: 'media' }],
    [{ name: 'unknown' }],
    [{ name: 'greeting', arguments: 5 }],
    [{ name: 'greeting', requestState: 5 }],
    [{ name: 'greeting', _meta: { ..._meta, 'io.modelcontextprotocol/clientCapabilities': 5 } }],
    [{ name: 'greeting', _meta: { ..._meta, 'io.modelcontextprotocol/protocolVersion': '2027-01-01' } }],
    [{ name: 'greeting', _meta: { ..._meta, progressToken: {} } }],
    [{ name: 'greeting', _meta: {} }],
  ])("with %j is answered as by the SDK's own handler, which takes encoded names", async (params) => {
    const server = await start(sampleRegistry().registry, 'streamable-http');
    const outline = ({ status, json: { id, result, error } }) => ({ status, id, result, code: error?.code });
    const encoded = await post(server, params, { 'mcp-name': `=?base64?${btoa(params.name)}?=` });
    expect(outline(await post(server, params, { 'mcp-name': params.name }))).toEqual(outline(encoded));
  });

  it.each([[{}], [{ 'mcp-name': 'primes' }], [{ 'mcp-name': 'greeting', 'mcp-method': 'tools/list' }]])(
    'is refused with the headers %j',
    async (headers) => {
      const server = await start(sampleRegistry().registry, 'streamable-http');
      expect(await post(server, { name: 'greeting' }, headers)).toMatchObject({
        status: 400,
        json: { error: { code: -32020 } },
      });
    },
  );
});
