import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { createInterface } from 'node:readline';
import { until } from './jobs/testing/until';

// Each caller below asks for more than the host may keep. Buffers lie outside it, so they are measured.
const HEAP_MB = 96;

const HOST = `
  const framework = process.argv[1];
  const { mountMcp } = require('@x/' + framework + '-adapter');
  const { defineModule } = require('@x/core');
  const tool = (id, execute, more) => defineModule({ id, description: id, execute, ...more });
  const text = (length) => Buffer.alloc(length, 'x').toString();
  let chattered = false;
  const modules = [
    tool('page', () => text(95_000)),
    tool('chatter', async (_inputs, { reportProgress }) => {
      for (let progress = 1; progress <= 200; progress++) {
        reportProgress({ progress, message: text(1e6) });
        await new Promise(setImmediate);
      }
      chattered = true;
      return 'done';
    }),
    tool('report', () => text(5e6), { background: true }),
    tool('stuck', () => new Promise(() => {}), { background: true }),
    tool('remove', () => 'removed', { annotations: { requiresApproval: true } }),
    tool('state', () => (gc(), gc(), { chattered, bufferMb: process.memoryUsage().arrayBuffers >> 20 })),
  ];
  const app = framework === 'hono' ? new (require('hono').Hono)() : require('express')();
  app.get('/search', (req, res) => (framework === 'hono' ? req : res).json({}));
  const authenticator = { authenticate: ({ authorization }) => ({ id: authorization }) };
  mountMcp(app, { modules, authenticator, sse: true, rpc: true, jobConcurrency: 1, logLevel: 'ERROR' });
  const server = framework === 'hono' ? require('@hono/node-server').createAdaptorServer(app) : require('http').createServer(app);
  server.listen(0, '127.0.0.1', () => console.log(server.address().port));
`;

const toolCall = (name, inputs = {}, _meta?, id = 1) =>
  JSON.stringify({ jsonrpc: '2.0', id, method: 'tools/call', params: { name, arguments: inputs, _meta } });

describe.each(['express', 'hono'])(`a host on %s with a heap of ${HEAP_MB} MB`, (framework) => {
  let host, origin;
  beforeAll(async () => {
    const flags = [`--max-old-space-size=${HEAP_MB}`, '--expose-gc'];
    host = spawn(process.execPath, [...flags, '-e', HOST, framework], {
      cwd: __dirname,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    origin = `http://127.0.0.1:${await once(createInterface(host.stdout), 'line')}`;
  });
  afterAll(() => host.kill('SIGKILL'));

  /** Gives the response unread, once the whole request has been sent. Its connection closes after it. */
  async function send(path, body?, more = {}) {
    const headers = { 'content-type': 'application/json', authorization: 'ann', ...more };
    const sent = request(origin + path, { method: body ? 'POST' : 'GET', agent: false, headers }).end(body);
    const [[response]] = await Promise.all([once(sent, 'response'), once(sent, 'finish')]);
    return response.on('error', () => undefined);
  }
  const textIn = async (response) => Buffer.concat(await (await response).toArray()).toString();
  async function call(name, inputs?, authorization = 'ann') {
    const { result } = JSON.parse(await textIn(send('/mcp', toolCall(name, inputs), { authorization })));
    return JSON.parse(result.content[0].text);
  }
  const state = () => call('state', {}, 'bob');

  test('refuses a list that is too long for a query, and lives on', async () => {
    const refusal = await call('search-get', { ids: Array(1.5e6).fill(1) });
    expect(refusal.message).toContain('limit of 64 KiB');
    expect(await call('search-get', { ids: [1] })).toEqual({});
  });

  test('cuts off sessions that do not read', async () => {
    const flood = async () => {
      const events = await send('/mcp/sse');
      let seen = '';
      const [, messages] = await until('the session begins', () =>
        /data: (.+)\n/.exec((seen += events.read() ?? '')),
      );
      for (let id = 0; id < 1000; id++) {
        const { statusCode } = (await send(messages, toolCall('page', {}, undefined, id))).resume();
        if (statusCode !== 202) return statusCode;
      }
    };
    expect(await Promise.all([flood(), flood(), flood()])).toEqual([404, 404, 404]);
    expect((await state()).bufferMb).toBeLessThan(16);
  });

  test('holds little of the progress that a client does not read, and still gives the result', async () => {
    const events = await send('/mcp', toolCall('chatter', {}, { progressToken: 1 }));
    await until('the call ends', async () => (await state()).chattered);
    expect((await state()).bufferMb).toBeLessThan(16);
    expect((await textIn(events)).slice(-200)).toContain('"text":"done"');
  });

  test('refuses an upload past the limit without breaking its pipe', async () => {
    const body = Buffer.alloc(30 << 20, ' ');
    for (const framing of [{}, { 'transfer-encoding': 'chunked' }]) {
      for (let i = 0; i < 4; i++)
        expect(await textIn(send('/mcp', body, framing))).toContain('maxRequestBytes');
    }
  });

  test("leaves room for others' approvals beside those that one caller abandons", async () => {
    const meta = {
      'io.modelcontextprotocol/protocolVersion': '2026-07-28',
      'io.modelcontextprotocol/clientCapabilities': { elicitation: {} },
    };
    const headers = {
      'mcp-protocol-version': '2026-07-28',
      'mcp-method': 'tools/call',
      'mcp-name': 'remove',
    };
    const remove = (authorization) =>
      textIn(
        send('/mcp', toolCall('remove', { note: 'x'.repeat(50_000) }, meta), { ...headers, authorization }),
      );
    for (let i = 0; i < 200; i++)
      expect(await remove('ann')).toContain(i < 100 ? 'input_required' : 'RATE_LIMITED');
    expect(await remove('bob')).toContain('input_required');
  });

  test("keeps the newest of one caller's large job results", async () => {
    const jobs = [];
    for (let i = 0; i < 36; i++) jobs.push(await call('report'));
    expect(await call('jobs-get', { ...jobs.at(-1), wait_seconds: 50 })).toMatchObject({
      result: expect.stringContaining('xxx'),
    });
    expect(await call('jobs-get', jobs[0])).toMatchObject({
      status: 'completed',
      error: { code: 'JOB_RESULT_DROPPED' },
    });
    expect((await state()).bufferMb).toBeLessThan(128 + 16);
  });

  test("refuses large jobs once too many wait, and takes another's small one", async () => {
    const answers = [];
    for (let i = 0; i < 30; i++) answers.push(await call('stuck', { text: 'x'.repeat(5e6) }));
    expect([answers[0].status, answers.at(-1).code]).toEqual(['queued', 'SERVER_BUSY']);
    expect(await call('stuck', {}, 'bob')).toMatchObject({ status: 'queued' });
    expect((await state()).bufferMb).toBeLessThan(2 * 128 + 16);
  });
});
