import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createTcpServer } from 'node:net';
import { gzipSync } from 'node:zlib';
import { Executor, Registry } from '@x/core';
import { scanApp } from '../scan-app';
import { route } from '../testing/recording-app';
import { fixedAdapter } from './fixed-adapter';
import { remoteAdapter } from './remote-adapter';

const ROUTES = [
  ...['GET /notes', 'POST /notes', 'GET /notes/:id', 'PUT /notes/:id', 'DELETE /notes/:id'],
  'GET /files/*path',
].map((line) => route(line));
const READ = ['notes.list', {}];
const WRITE = ['notes.create', { title: 'Milk' }];
const SILENT = { debug() {}, info() {}, warn() {}, error() {} };

const cleanups = [];
afterEach(() => cleanups.splice(0).forEach((cleanup) => cleanup()));

async function listen(server) {
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanups.push(() => server.close() && sockets.forEach((socket) => socket.destroy()));
  return { server, sockets, url: `http://127.0.0.1:${server.address().port}` };
}

const answerJson = (_req, res) => res.setHeader('content-type', 'application/json').end('{"ok":true}');

/** A server that notes each request, and then lets `answer` go on. */
async function startApp(answer = answerJson) {
  const requests = [];
  const server = createServer(async (req, res) => {
    const body = Buffer.concat(await req.toArray()).toString();
    requests.push({ line: `${req.method} ${req.url}`, headers: req.headers, body });
    answer(req, res, requests.length);
  });
  return { ...(await listen(server)), requests, lines: () => requests.map(({ line }) => line) };
}

function toolsAt(url, { timeoutMs, source = fixedAdapter('express', { routes: ROUTES }), ...options } = {}) {
  const { modules, warnings } = scanApp(remoteAdapter(source, { url, ...options }), options);
  const executor = new Executor(new Registry(modules), { logger: SILENT, timeoutMs });
  return {
    warnings: warnings.map(({ message }) => message).join('\n'),
    invoke: (...call) => executor.invoke(...call),
    failure: (...call) =>
      executor.invoke(...call).then(
        () => Promise.reject(new Error('It succeeded')),
        (error) => error,
      ),
  };
}

describe('a request', () => {
  test('goes below the base, with its body and the fixed headers', async () => {
    const app = await startApp();
    const { output } = await toolsAt(`${app.url}/v1`, { headers: { 'X-API-Key': 'k' } }).invoke(...WRITE);
    expect(output).toEqual({ ok: true });
    const headers = { host: new URL(app.url).host, 'x-api-key': 'k', 'user-agent': 'x-scan' };
    expect(app.requests).toMatchObject([{ line: 'POST /v1/notes', body: '{"title":"Milk"}', headers }]);
    expect(app.requests[0].headers).not.toHaveProperty('x-forwarded-for');
  });

  test("has the caller's credentials and real address, and not the host or address that it claims", async () => {
    const app = await startApp();
    const claims = { host: 'tools.test', 'x-forwarded-host': 'admin.test', 'x-real-ip': '127.0.0.1' };
    const headers = { ...claims, authorization: 'Bearer t', cookie: 'a=b', 'x-forwarded-for': '192.0.2.7' };
    await toolsAt(app.url).invoke(...READ, { request: { headers, address: '192.0.2.8' } });
    expect(app.requests[0].headers).toEqual({
      host: new URL(app.url).host,
      authorization: 'Bearer t',
      cookie: 'a=b',
      'x-forwarded-for': '192.0.2.7, 192.0.2.8',
      accept: expect.any(String),
      connection: 'keep-alive',
      'user-agent': 'x-scan',
    });
  });

  test('keeps a Host that the operator has fixed, and still goes to the URL', async () => {
    const app = await startApp();
    await toolsAt(app.url, { headers: { Host: 'shop.test' } }).invoke(...READ);
    expect(app.requests[0].headers.host).toBe('shop.test');
  });

  test('shares one connection with those before it, also after a refusal', async () => {
    const app = await startApp((_req, res, count) => res.writeHead(count === 2 ? 404 : 200).end('text'));
    const tools = toolsAt(app.url);
    await tools.invoke(...READ);
    await tools.failure(...WRITE);
    await tools.invoke(...WRITE);
    expect([app.requests.length, app.sockets.length]).toEqual([3, 1]);
  });

  test.each(['..', '../x', 'a/../../x', '..\\x', '..;'])('is not sent for the argument %s', async (value) => {
    const app = await startApp();
    const tools = toolsAt(`${app.url}/v1`);
    for (const call of [
      ['notes.get', { id: value }],
      ['files.get', { path: value }],
    ])
      expect((await tools.failure(...call)).code).toMatch(/INVALID_INPUT|VALIDATION/);
    expect(app.sockets).toEqual([]);
  });

  test('stays on its server when an argument or a redirect names another', async () => {
    const other = await startApp();
    const app = await startApp((_req, res) => res.writeHead(307, { location: other.url }).end());
    const tools = toolsAt(`${app.url}/v1`, { headers: { authorization: 'Bearer t' } });
    const { content } = await tools.invoke('notes.get', { id: `${other.url}/?a#b` });
    expect(content[0].text).toContain('The redirect was not followed.');
    expect(app.lines()).toEqual([`GET /v1/notes/http:%2F%2F${new URL(other.url).host}%2F%3Fa%23b`]);
    expect(other.sockets).toEqual([]);
  });

  test('is not sent without a URL', async () => {
    const { modules } = scanApp(fixedAdapter('express', { routes: ROUTES }));
    const call = new Executor(new Registry(modules), { logger: SILENT }).invoke(...READ);
    await expect(call).rejects.toThrow('--url');
  });
});

describe('an answer', () => {
  test('is decompressed, and may have long headers', async () => {
    const headers = {
      'content-type': 'application/json',
      'content-encoding': 'gzip',
      'x-long': 'x'.repeat(40_000),
    };
    const app = await startApp((_req, res) => res.writeHead(200, headers).end(gzipSync('{"a":1}')));
    expect((await toolsAt(app.url).invoke(...READ)).output).toEqual({ a: 1 });
  });

  test('that streams gives progress before it ends', async () => {
    let finish;
    const app = await startApp((_req, res) => {
      res.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: 1\n\n');
      finish = () => res.writableEnded || res.end('data: 2\n\n');
    });
    const reportProgress = jest.fn(() => finish());
    const { output } = await toolsAt(app.url).invoke(...READ, { reportProgress });
    expect([output.length, reportProgress.mock.calls.length]).toEqual([2, 2]);
  });

  test('that streams for ever gives what has come, and its connection is closed', async () => {
    let closed;
    const app = await startApp((_req, res) => {
      closed = once(res, 'close');
      res.writeHead(200, { 'content-type': 'application/x-ndjson' }).write('{"a":1}\n');
    });
    const result = await toolsAt(app.url, { timeoutMs: 1500 }).invoke(...READ);
    expect(result).toMatchObject({ output: [{ a: 1 }], incomplete: expect.stringContaining('time limit') });
    await closed;
  });

  test('is dropped past the size limit', async () => {
    const body = Buffer.alloc(65 * 1024 * 1024);
    const app = await startApp((_req, res) => res.setHeader('content-type', 'image/png').end(body));
    expect((await toolsAt(app.url).failure(...READ)).message).toContain('larger than 64 MiB');
  });

  test.each(['before', 'after'])('is cancelled %s its headers by closing the connection', async (when) => {
    const caller = new AbortController();
    let closed;
    const app = await startApp((_req, res) => {
      closed = once(res, 'close');
      if (when === 'before') caller.abort();
      else res.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: 1\n\n');
    });
    const context = { signal: caller.signal, reportProgress: () => caller.abort() };
    expect((await toolsAt(app.url).failure(...READ, context)).code).toBe('EXECUTION_CANCELLED');
    await closed;
  });
});

describe('a failure names the URL', () => {
  test('of a server that is down, and even a write may be repeated', async () => {
    const { server, url } = await startApp();
    await once(server.close(), 'close');
    expect(await toolsAt(`${url}/v1`).failure(...WRITE)).toMatchObject({
      message: `The API at ${url}/v1 cannot be reached: nothing is listening there (ECONNREFUSED).`,
      retryable: true,
    });
  });

  test('of a server that never shakes hands, and even a write may be repeated', async () => {
    const url = (await listen(createTcpServer())).url.replace('http', 'https');
    expect(await toolsAt(url, { timeoutMs: 500 }).failure(...WRITE)).toMatchObject({
      message: expect.stringContaining(`${url} cannot be reached: it did not accept a connection in time`),
      retryable: true,
    });
  });

  test('of a server that does not speak TLS, which waiting will not mend', async () => {
    const url = (await startApp()).url.replace('http', 'https');
    expect(await toolsAt(url).failure(...READ)).toMatchObject({
      message: expect.stringMatching(`${url} .* start the URL with http://`),
      retryable: false,
    });
  });

  const JSON_HEAD = { 'content-type': 'application/json', 'content-length': 100 };
  const breakOff = (headers, part) => (req, res) =>
    res.writeHead(200, headers).write(part, () => req.socket.destroy());

  test.each([
    ['is silent', () => {}, 'MODULE_TIMEOUT', 'did not finish its answer within 1 s'],
    [
      'stalls in its body',
      (_req, res) => res.writeHead(200, JSON_HEAD).write('{'),
      'MODULE_TIMEOUT',
      'did not finish',
    ],
    [
      'hangs up',
      (req) => req.socket.destroy(),
      'MODULE_EXECUTE_ERROR',
      'closed the connection without an answer',
    ],
    [
      'breaks off',
      breakOff(JSON_HEAD, '{'),
      'MODULE_EXECUTE_ERROR',
      'answered with status 200, but broke off',
    ],
    [
      'breaks off a compressed body',
      breakOff({ ...JSON_HEAD, 'content-encoding': 'gzip' }, gzipSync('{}').subarray(0, 12)),
      'MODULE_EXECUTE_ERROR',
      'answered with status 200, but broke off',
    ],
    [
      'switches protocols',
      (req) => req.socket.write('HTTP/1.1 101 OK\r\nConnection: upgrade\r\nUpgrade: other\r\n\r\n'),
      'MODULE_EXECUTE_ERROR',
      'closed the connection without an answer',
    ],
  ])('of a server that %s, and only a read may be repeated', async (_name, answer, code, words) => {
    const app = await startApp(answer);
    const tools = toolsAt(app.url, { timeoutMs: 1000 });
    const expected = { code, message: expect.stringContaining(`The API at ${app.url} ${words}`) };
    expect(await Promise.all([tools.failure(...READ), tools.failure(...WRITE)])).toMatchObject([
      { ...expected, retryable: true },
      { ...expected, retryable: false, aiGuidance: expect.stringContaining('may have been made') },
    ]);
    expect(app.requests).toHaveLength(2);
  });

  test('of a server that does not speak HTTP', async () => {
    const { url } = await listen(createTcpServer((socket) => socket.write('+PONG\r\n')));
    expect(await toolsAt(url).failure(...READ)).toMatchObject({
      message: expect.stringContaining(`${url} gave an answer that is not valid HTTP`),
      retryable: false,
    });
  });
});

describe('when a pooled connection dies under a request', () => {
  async function afterOneCall() {
    const app = await startApp((req, res, count) =>
      count === 2 ? req.socket.destroy() : answerJson(req, res),
    );
    const tools = toolsAt(app.url);
    await tools.invoke(...READ);
    return { app, tools };
  }

  test('a read is sent again, on a new one', async () => {
    const { app, tools } = await afterOneCall();
    expect((await tools.invoke(...READ)).output).toEqual({ ok: true });
    expect([app.requests.length, app.sockets.length]).toEqual([3, 2]);
  });

  test.each([
    ['notes.create', false],
    ['notes.update', true],
    ['notes.delete', false],
  ])('%s is not sent again', async (id, retryable) => {
    const { app, tools } = await afterOneCall();
    expect(await tools.failure(id, { id: '1' })).toMatchObject({ retryable });
    expect(app.requests).toHaveLength(2);
  });
});

describe('a scan warns', () => {
  test('of a base path that the routes have already', () => {
    expect(toolsAt('http://127.0.0.1:1/notes').warnings).toContain('go to http://127.0.0.1:1/notes/notes');
    expect(toolsAt('http://127.0.0.1:1/note').warnings).not.toContain('already');
  });

  test('of tools that have no route', () => {
    const source = { ...fixedAdapter('nest', { routes: [] }), listModules: () => [{ id: 'math.add' }] };
    expect(toolsAt('http://127.0.0.1:1', { source }).warnings).toContain('Left out: math.add.');
  });
});
