import { connect, start } from './testing/clients';
import { constant, sampleRegistry, until } from './testing/sample-registry';

const errorOf = (result) => {
  expect(result.isError).toBe(true);
  expect(result.structuredContent).toBeUndefined();
  return JSON.parse(result.content[0].text);
};

describe.each([
  ['v1', 'stdio'],
  ['v1', 'streamable-http'],
  ['v1', 'sse'],
  ['v1', 'fetch'],
  ['v2', 'stdio'],
  ['v2', 'streamable-http'],
  ['v2', 'sse'],
  ['modern', 'stdio'],
  ['modern', 'streamable-http'],
  ['modern', 'fetch'],
])('the %s client on %s', (kind, transport) => {
  async function setUp(options = {}) {
    const { registry, held } = sampleRegistry();
    const server = await start(registry, transport, options);
    return { registry, held, server, ...(await connect(kind, server, { authorization: 'Bearer t' })) };
  }

  it('learns of the server and its tools', async () => {
    const { client } = await setUp({ name: 'shop', version: '2.1.0', instructions: 'Be kind' });
    expect(client.getServerVersion()).toEqual({ name: 'shop', version: '2.1.0' });
    expect(client.getInstructions()).toBe('Be kind');
    expect(client.getServerCapabilities().tools).toEqual({ listChanged: false });
    const { tools } = await client.listTools();
    expect(tools.find(({ name }) => name === 'math-add')).toMatchObject({
      description: 'Add two numbers',
      inputSchema: { type: 'object', required: ['a', 'b'] },
      annotations: {
        readOnlyHint: true,
        destructiveHint: false,
        idempotentHint: false,
        openWorldHint: false,
      },
    });
  });

  it('gets each kind of result', async () => {
    const { call, names } = await setUp();
    await names(); // From here on the client holds results to the output schemas.
    expect(await call('math-add', { a: 1, b: 2 })).toMatchObject({
      content: [{ type: 'text', text: '{"sum":3}' }],
      structuredContent: { sum: 3 },
    });
    expect((await call('math.add', { a: 2, b: 2 })).structuredContent).toEqual({ sum: 4 });
    expect((await call('primes')).structuredContent).toEqual({ result: [2, 3] });
    expect(await call('route')).toMatchObject({
      content: [{ text: '[1]' }],
      structuredContent: { result: [1] },
      _meta: { http: { status: 201, headers: { location: '/1' } } },
    });
    const greeting = await call('greeting');
    expect(greeting.content).toEqual([{ type: 'text', text: 'héllo\nworld' }]);
    expect(greeting).not.toHaveProperty('structuredContent');
    expect((await call('media')).content).toEqual([
      { type: 'image', mimeType: 'image/png', data: 'AQID' },
      { type: 'audio', mimeType: 'audio/wav', data: 'AQID' },
      { type: 'resource', resource: { uri: 'x://a', mimeType: 'application/pdf', blob: 'AQID' } },
      { type: 'resource', resource: { uri: 'x://b', mimeType: 'text/csv', text: 'a,b' } },
    ]);
  });

  it('gets failures as results, and an unknown tool as a protocol error', async () => {
    const { call } = await setUp();
    expect(errorOf(await call('refuse'))).toMatchObject({
      code: 'OUT_OF_STOCK',
      details: { left: 2 },
      trace_id: expect.stringMatching(/^[\da-f]{32}$/),
    });
    expect(errorOf(await call('math-add', { a: 'one' })).code).toBe('SCHEMA_VALIDATION_ERROR');
    expect(JSON.stringify(errorOf(await call('crash')))).not.toContain('hunter2');
    expect(errorOf(await call('delegate')).code).toBe('MODULE_NOT_FOUND');
    await expect(call('math-ad')).rejects.toMatchObject({
      code: -32602,
      message: expect.stringContaining('Did you mean math-add?'),
    });
  });

  it('can neither see nor call what the filter leaves out', async () => {
    const { call, names } = await setUp({ tags: ['math'], prefix: 'math.' });
    expect(await names()).toEqual(['math-add']);
    await expect(call('primes')).rejects.toMatchObject({ code: -32602 });
  });

  it('is known to the module by its request', async () => {
    const { call } = await setUp();
    const { request } = (await call('caller')).structuredContent;
    const overHttp = { headers: expect.objectContaining({ authorization: 'Bearer t' }), secure: false };
    const expected = { stdio: undefined, fetch: overHttp };
    expect(request).toEqual(
      transport in expected ? expected[transport] : { ...overHttp, address: '127.0.0.1' },
    );
  });

  it('hears of progress while the call runs', async () => {
    const { call, held } = await setUp();
    const reports = [];
    const result = call('hold', {}, { onprogress: (report) => reports.push(report) });
    await until(() => held.length);
    held[0].reportProgress({ progress: 1, total: 2, message: 'half' });
    await until(() => reports.length);
    held[0].finish('done');
    expect((await result).content[0].text).toBe('done');
    expect(reports).toEqual([{ progress: 1, total: 2, message: 'half' }]);
  });

  it('aborts the signal of a call that it cancels, and goes on', async () => {
    const { call, held } = await setUp();
    const controller = new AbortController();
    const result = call('hold', {}, { signal: controller.signal });
    await until(() => held.length);
    controller.abort();
    await expect(result).rejects.toThrow();
    await until(() => held[0].signal.aborted);
    expect((await call('primes')).content[0].text).toBe('[2,3]');
  });

  it('hears of tool changes under dynamic', async () => {
    const { registry, names, onToolsChanged } = await setUp({ dynamic: true });
    const changed = jest.fn();
    await onToolsChanged(changed);
    // An older client opens its stream in the background, and nothing tells when it has.
    let added = 0;
    await until(() => changed.mock.calls.length || !registry.register(constant(`late${added++}`, 1)));
    expect(await names()).toContain('late0');
  });

  it('gets the result of a call that was running when the shutdown began', async () => {
    const { call, held, server } = await setUp({ dynamic: true });
    const result = call('hold');
    await until(() => held.length);
    const closed = jest.fn();
    const closing = server.close().then(closed);
    await new Promise((resume) => setTimeout(resume, 20));
    expect(closed).not.toHaveBeenCalled();
    held[0].finish('done');
    expect((await result).content[0].text).toBe('done');
    await closing;
  });

  it('is told when its call outlasts the grace', async () => {
    const { call, held, server } = await setUp({ shutdownGraceMs: 0 });
    const result = call('hold');
    await until(() => held.length);
    await server.close();
    expect(held[0].signal.aborted).toBe(true);
    expect(errorOf(await result).message).toContain('shut down');
  });
});

it('gives a client that negotiates the newest revision', async () => {
  const { client } = await connect('auto', await start(sampleRegistry().registry, 'streamable-http'));
  expect(client.getNegotiatedProtocolVersion()).toBe('2026-07-28');
});
