import { createInterface } from 'node:readline';
import { Executor, Registry } from '@x/core';
import { connect, rpc, send, start } from '../testing/clients';
import { constant, sampleRegistry, silent, until } from '../testing/sample-registry';

const [LEGACY, MODERN] = ['2025-11-25', '2026-07-28'];
const WAYS = [
  ['v1', 'streamable-http', LEGACY, 'tcp'],
  ['v1', 'sse', LEGACY, 'tcp'],
  ['v1', 'stdio', LEGACY, 'pipe'],
  ['modern', 'streamable-http', MODERN, 'tcp'],
  ['modern', 'stdio', MODERN, 'pipe'],
];
const _meta = {
  'io.modelcontextprotocol/protocolVersion': MODERN,
  'io.modelcontextprotocol/clientCapabilities': {},
};

describe.each(WAYS)('for the %s client on %s', (kind, transport, revision, network) => {
  it('progress only rises', async () => {
    const { registry, held } = sampleRegistry();
    const { call } = await connect(kind, await start(registry, transport));
    const seen = [];
    const called = call('hold', {}, { onprogress: ({ progress }) => seen.push(progress) });
    await until(() => held.length);
    for (const progress of [0, 5, 5, 2, NaN, Infinity, 5.5]) held[0].reportProgress({ progress });
    await until(() => seen.includes(5.5));
    held[0].finish('done');
    await called;
    expect(seen).toEqual([0, 5, 5.5]);
  });

  it('a cursor that the server never gave is invalid', async () => {
    const { client } = await connect(kind, await start(sampleRegistry().registry, transport));
    await expect(client.listTools({ cursor: 'junk' })).rejects.toMatchObject({ code: -32602 });
    expect((await client.listTools({ cursor: '' })).tools).not.toEqual([]);
  });

  it("a span follows OpenTelemetry's conventions for MCP, and a nested call's those for a tool", async () => {
    const outer = constant('a.outer', null, { execute: (_, { executor }) => executor.call('a.inner') });
    const registry = new Registry([outer, constant('a.inner', 1)]);
    const executor = new Executor(registry, { logger: silent, traceExporter: 'in_memory' });
    await (await connect(kind, await start(executor, transport))).call('a-outer');
    const about = (name) => ({
      'gen_ai.operation.name': 'execute_tool',
      'gen_ai.tool.name': `a-${name}`,
      'xscan.module.id': `a.${name}`,
    });
    expect(executor.spans.map(({ name, attributes }) => [name, attributes])).toEqual([
      ['execute_tool a-inner', about('inner')],
      [
        'tools/call a-outer',
        {
          ...about('outer'),
          'mcp.method.name': 'tools/call',
          'mcp.protocol.version': revision,
          'jsonrpc.request.id': expect.stringMatching(/^\d+$/),
          'network.transport': network,
          'client.address': network === 'tcp' ? '127.0.0.1' : undefined,
        },
      ],
    ]);
  });
});

it.each([LEGACY, MODERN])('a call in %s that asks for a task is an ordinary call', async (revision) => {
  const executor = new Executor(sampleRegistry().registry, { logger: silent, traceExporter: 'in_memory' });
  const { url } = await start(executor, 'streamable-http');
  const params = { name: 'primes', task: { ttl: 60_000 }, ...(revision === MODERN && { _meta }) };
  const headers = { 'mcp-protocol-version': revision, 'mcp-method': 'tools/call', 'mcp-name': 'primes' };
  const { json } = await send(url, rpc('tools/call', params, 'mine'), { headers });
  expect(json.result.content).toEqual([{ type: 'text', text: '[2,3]' }]);
  expect(executor.spans[0].attributes['jsonrpc.request.id']).toBe('mine');
});

it.each([
  [MODERN, '{', -32700, undefined],
  [MODERN, '[]', -32600, undefined],
  [MODERN, '{"id":null}', -32600, undefined],
  [LEGACY, '{', -32700, undefined],
  ['2025-06-18', '{', -32700, null],
])('over HTTP in %s, %s gets error %d with the id %s', async (revision, body, code, id) => {
  const { url } = await start(new Registry(), 'streamable-http');
  const { status, json } = await send(url, body, { headers: { 'mcp-protocol-version': revision } });
  expect([status, json.error.code, json.id]).toEqual([400, code, id]);
});

const hello = (protocolVersion) =>
  rpc('initialize', { protocolVersion, capabilities: {}, clientInfo: { name: 'a', version: '1' } });

it.each([
  [MODERN, undefined, rpc('server/discover', { _meta })],
  [LEGACY, undefined, hello(LEGACY)],
  ['2025-06-18', null, hello('2025-06-18')],
])('on stdio in %s, a parse error has the id %s', async (_, id, opening) => {
  const { stdin, stdout } = await start(new Registry(), 'stdio');
  const lines = createInterface(stdout)[Symbol.asyncIterator]();
  const ask = async (line) => (stdin.write(`${line}\n`), JSON.parse((await lines.next()).value));
  await ask(JSON.stringify(opening));
  const answer = await ask('{');
  expect([answer.error.code, answer.id]).toEqual([-32700, id]);
});
