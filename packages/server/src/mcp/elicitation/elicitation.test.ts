import { Registry } from '@x/core';
import { connect, rpc, start } from '../../testing/clients';
import { constant, until } from '../../testing/sample-registry';

const NAME = { type: 'object', properties: { name: { type: 'string' } }, required: ['name'] };
const YES = { action: 'accept' };
const never = () => new Promise(() => undefined);
const outputOf = (result) => JSON.parse(result.content[0].text);

async function setUp(transport, options = {}) {
  const steps = [];
  const pay = async (_inputs, { elicit, signal }) => {
    steps.push('began');
    signal.addEventListener('abort', () => steps.push('aborted'));
    const answer = await elicit({ message: 'Pay?' });
    if (answer.action === 'accept') steps.push('paid');
    return answer;
  };
  const registry = new Registry([
    constant('pay', null, { execute: pay }),
    constant('refund', null, { execute: pay }),
    constant('names', null, {
      execute: (_inputs, { elicit }) =>
        Promise.all(['first', 'last'].map((message) => elicit({ message, schema: NAME }))),
    }),
  ]);
  return { steps, server: await start(registry, transport, options) };
}

describe.each([
  ['v1', 'stdio'],
  ['v1', 'streamable-http'],
  ['v1', 'sse'],
  ['v2', 'stdio'],
  ['v2', 'fetch'],
  ['v2', 'sse'],
  ['modern', 'stdio'],
  ['modern', 'streamable-http'],
])('the %s client on %s', (kind, transport) => {
  async function callWith(onQuestion, name = 'pay', options = {}) {
    const { server, steps } = await setUp(transport, options);
    const { call } = await connect(kind, server, { authorization: 'Bearer a' }, onQuestion);
    return { output: outputOf(await call(name, { amount: 5 })), steps };
  }

  it.each([
    ['accept', ['began', 'paid']],
    ['decline', ['began']],
  ])('answers %s to a module that runs once', async (action, steps) => {
    expect(await callWith(() => ({ action }))).toEqual({ output: { action }, steps });
  });

  it('gives each of two questions its own answer', async () => {
    const { output } = await callWith(({ message }) => ({ ...YES, content: { name: message } }), 'names');
    expect(output.map(({ content }) => content.name)).toEqual(['first', 'last']);
  });

  it('cannot hand the module an answer that does not fit', async () => {
    const { output } = await callWith(() => ({ ...YES, content: { name: 5 } }), 'names');
    expect(output).toMatchObject({ code: 'GENERAL_INVALID_INPUT', message: expect.stringContaining('name') });
  });

  it('is not asked unless it can ask', async () => {
    expect((await callWith(undefined)).output.code).toBe('ELICITATION_UNAVAILABLE');
  });

  it('does not hold up a shutdown by giving no answer', async () => {
    const { server, steps } = await setUp(transport, { timeoutMs: 0, shutdownGraceMs: 600_000 });
    const onQuestion = jest.fn(never);
    (await connect(kind, server, {}, onQuestion)).call('pay').catch(() => undefined);
    await until(() => onQuestion.mock.calls.length);
    await server.close();
    expect(steps).not.toContain('paid');
  });
});

function post(server, body, headers) {
  const init = { method: 'POST', body: JSON.stringify(body) };
  const json = { 'content-type': 'application/json', accept: 'application/json, text/event-stream' };
  return server.fetch(new Request(server.url, { ...init, headers: { ...json, ...headers } }));
}

describe('an older client', () => {
  it.each([
    [{ sessionIdleMs: 100 }, 'ELICITATION_TIMEOUT'],
    [{ timeoutMs: 100 }, 'MODULE_TIMEOUT'],
  ])('has an unanswered question withdrawn under %j', async (options, code) => {
    const { server } = await setUp('fetch', options);
    const onQuestion = jest.fn(never);
    const { call } = await connect('v1', server, {}, onQuestion);
    expect(outputOf(await call('pay')).code).toBe(code);
    expect(onQuestion.mock.calls[0][1].aborted).toBe(true);
  });

  it('fails the question when it cannot show it', async () => {
    const { server } = await setUp('fetch');
    const { call } = await connect('v1', server, {}, () => Promise.reject(new Error('No screen')));
    expect(outputOf(await call('pay')).code).toBe('ELICITATION_UNAVAILABLE');
  });

  it('is asked by a copy that did not see it initialize, and alone can answer, once', async () => {
    const [{ server: other }, { server, steps }] = [await setUp('fetch'), await setUp('fetch')];
    const { client } = await connect('v1', other, {}, never);
    const headers = { 'mcp-session-id': client.transport.sessionId, authorization: 'Bearer a' };
    const stream = await post(server, rpc('tools/call', { name: 'pay' }), headers);
    let id;
    for await (const chunk of stream.body.values({ preventCancel: true })) {
      if ((id = /"id":"(.+?)"/.exec(Buffer.from(chunk).toString())?.[1])) break;
    }
    const answer = async (changed) =>
      (await post(server, { jsonrpc: '2.0', id, result: YES }, { ...headers, ...changed })).status;
    expect(await answer({ authorization: 'Bearer b' })).toBe(400);
    expect(await answer({ 'mcp-session-id': 'another' })).toBe(400);
    expect(steps).toEqual(['began']);
    expect([await answer({}), await answer({})]).toEqual([202, 400]);
    await until(() => steps.includes('paid'));
  });
});

describe('a requestState', () => {
  async function call(server, { headers = {}, ...given } = {}) {
    const _meta = {
      'io.modelcontextprotocol/protocolVersion': '2026-07-28',
      'io.modelcontextprotocol/clientCapabilities': { elicitation: {} },
    };
    const params = { name: 'pay', arguments: { amount: 5, to: 'ann' }, _meta, ...given };
    const response = await post(server, rpc('tools/call', params), {
      'mcp-protocol-version': '2026-07-28',
      'mcp-method': 'tools/call',
      'mcp-name': params.name,
      authorization: 'Bearer a',
      ...headers,
    });
    return response.json();
  }

  async function park(options = {}) {
    const { server, steps } = await setUp('fetch', options);
    const { requestState } = (await call(server)).result;
    const retry = (changed = {}) =>
      call(server, { requestState, inputResponses: { question: YES }, ...changed });
    return { server, steps, requestState, retry };
  }

  it.each([
    ['changed arguments', () => ({ arguments: { amount: 500, to: 'ann' } })],
    ['another tool', () => ({ name: 'refund' })],
    ['another token', () => ({ headers: { authorization: 'Bearer b' } })],
    ['another cookie', () => ({ headers: { cookie: 'user=b' } })],
    ['an altered state', (state) => ({ requestState: `x${state.slice(1)}` })],
  ])('is refused with %s, and stays good for its owner', async (_case, change) => {
    const { retry, requestState, steps } = await park();
    expect((await retry(change(requestState))).error.code).toBe(-32602);
    expect(steps).toEqual(['began']);
    expect(outputOf((await retry({ arguments: { to: 'ann', amount: 5 } })).result)).toEqual(YES);
  });

  it('is spent once', async () => {
    const { retry, steps } = await park();
    const replies = await Promise.all([retry(), retry()]);
    expect(replies.filter(({ error }) => error)).toHaveLength(1);
    expect(steps).toEqual(['began', 'paid']);
  });

  it('takes its answer from among others', async () => {
    const { retry } = await park();
    const { result } = await retry({ inputResponses: { other: YES, question: { action: 'decline' } } });
    expect(outputOf(result)).toEqual({ action: 'decline' });
  });

  it('is needed for an answer to count', async () => {
    const { retry, steps } = await park();
    expect((await retry({ requestState: undefined })).result.resultType).toBe('input_required');
    expect(steps).not.toContain('paid');
  });

  it('is renewed when the answer is missing', async () => {
    const { retry, steps } = await park();
    const { requestState } = (await retry({ inputResponses: {} })).result;
    expect((await retry()).error.code).toBe(-32602);
    await retry({ requestState });
    expect(steps).toEqual(['began', 'paid']);
  });

  it('expires, and ends its call', async () => {
    const { retry, steps } = await park({ sessionIdleMs: 20 });
    await until(() => steps.includes('aborted'));
    expect((await retry()).error.code).toBe(-32602);
  });

  it('leads to the result of a call that ran out of time meanwhile', async () => {
    const { retry, steps } = await park({ timeoutMs: 100 });
    await until(() => steps.includes('aborted'));
    expect(outputOf((await retry()).result).code).toBe('MODULE_TIMEOUT');
    expect(steps).not.toContain('paid');
  });

  it('is not given to a caller who has its share, which leaves room for others', async () => {
    const authenticator = { authenticate: ({ authorization }) => ({ id: authorization }) };
    const { server } = await park({ maxSessions: 2, authenticator });
    expect(outputOf((await call(server)).result).code).toBe('ELICITATION_UNAVAILABLE');
    const { result } = await call(server, { headers: { authorization: 'Bearer b' } });
    expect(result.resultType).toBe('input_required');
  });

  it('is not given past the limit', async () => {
    const { server, retry } = await park({ maxSessions: 1 });
    expect(outputOf((await call(server)).result).message).toContain('maxSessions');
    await retry();
    expect((await call(server)).result.resultType).toBe('input_required');
  });
});
