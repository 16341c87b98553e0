import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer, json, text } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { createContext } from '@x/core';
import compression from 'compression';
import multer from 'multer';
import { contextOfNodeRequest, isToolCall } from './context-of-node-request';
import { dispatchToNode } from './dispatch-to-node';

const root = join(__dirname, '../../../..');
const load = (name, folder) => require(require.resolve(name, { paths: [join(root, folder)] }));

const send = (listener, { headers = {}, body = undefined, context = {}, ...rest } = {}) =>
  dispatchToNode(listener, {
    method: body ? 'POST' : 'GET',
    url: '/',
    headers: { host: 'shop.test', ...(body && { 'content-length': String(body.length) }), ...headers },
    body,
    context: createContext(context),
    ...rest,
  });

describe.each([
  ['Express 5', '.'],
  ['Express 4', 'tools/versions/previous-majors'],
])('dispatchToNode on %s', (_name, folder) => {
  const express = load('express', folder);

  it('carries a large JSON body in and a gzip reply out', async () => {
    const sent = { text: 'é'.repeat(300_000) };
    const app = express().use(compression(), express.json({ limit: '1mb' }), (req, res) =>
      res.json(req.body),
    );
    const { headers, body } = await send(app, {
      headers: { 'content-type': 'application/json', 'accept-encoding': 'gzip' },
      body: Buffer.from(JSON.stringify(sent)),
    });
    expect(headers['content-encoding']).toBe('gzip');
    expect(JSON.parse(gunzipSync(await buffer(body)).toString())).toEqual(sent);
  });

  it("gives each app's requests that app's own extensions", async () => {
    const apps = ['a', 'b'].map((name) => {
      const app = express().use((req, res) => res.answer(req.owner));
      app.request.owner = name;
      app.response.answer = function (owner) {
        this.json([owner, name, Object.keys(this.req).includes('method')]);
      };
      return app;
    });
    expect(await Promise.all(apps.map(async (app) => json((await send(app)).body)))).toEqual([
      ['a', 'a', true],
      ['b', 'b', true],
    ]);
  });

  it('uploads a file whole', async () => {
    const bytes = Buffer.alloc(200_000, 'abc');
    const form = new FormData();
    form.set('file', new Blob([bytes]), 'a.bin');
    const encoded = new Response(form);
    const app = express().use(multer().single('file'), (req, res) => res.send(req.file.buffer));
    const { body } = await send(app, {
      headers: { 'content-type': encoded.headers.get('content-type') },
      body: new Uint8Array(await encoded.arrayBuffer()),
    });
    expect((await buffer(body)).equals(bytes)).toBe(true);
  });

  it('sends a file, and the app sees that it arrived', async () => {
    const file = join(root, 'package-lock.json');
    let report;
    const sent = new Promise((resolve) => (report = resolve));
    const { body } = await send(
      express().use((req, res) => res.sendFile(file, { dotfiles: 'allow' }, report)),
    );
    expect((await buffer(body)).equals(readFileSync(file))).toBe(true);
    expect(await sent).toBeUndefined();
  });

  it.each([
    [undefined, ['127.0.0.1', 'http']],
    [{ headers: {}, address: '203.0.113.9', secure: true }, ['203.0.113.9', 'https']],
    [{ headers: {} }, ['192.0.2.1', 'http']],
  ])('shows the caller %j as %j', async (request, seen) => {
    const app = express().use((req, res) => res.json([req.ip, req.protocol]));
    expect(await json((await send(app, { context: { request } })).body)).toEqual(seen);
  });
});

describe('dispatchToNode', () => {
  it("works with Fastify's routing", async () => {
    const app = load('fastify', 'node_modules/@nestjs/platform-fastify')();
    await app.post('/', async (request) => ({ ip: request.ip, ...request.body })).ready();
    const { body } = await send(app.routing, {
      headers: { 'content-type': 'application/json' },
      body: Buffer.from('{"a":1}'),
    });
    expect(await json(body)).toEqual({ ip: '127.0.0.1', a: 1 });
  });

  it('streams, and closes the connection when the reader leaves', async () => {
    let closed;
    const { body } = await send((req, res) => {
      closed = once(res, 'close');
      res.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: 1\n\n');
    });
    for await (const chunk of body) {
      expect(String(chunk)).toBe('data: 1\n\n');
      break;
    }
    await closed;
  });

  it('holds back a writer whose reader is slow', async () => {
    let written = 0;
    const { body } = await send(async (req, res) => {
      for (; written < 100; written++) if (!res.write(Buffer.alloc(65_536))) await once(res, 'drain');
      res.end();
    });
    await new Promise(setImmediate);
    expect(written).toBeLessThan(10);
    expect(await buffer(body)).toHaveLength(6_553_600);
  });

  it('gives the answer of an app that does not read the body', async () => {
    const { status, body } = await send((req, res) => res.writeHead(401).end('no'), {
      body: Buffer.alloc(1_000_000),
    });
    expect([status, await text(body)]).toEqual([401, 'no']);
  });

  it('turns an abort into a closed connection, before and after the headers', async () => {
    const reason = new Error('enough');
    const closed = [];
    const early = new AbortController();
    const silent = (req, res) => {
      closed.push(once(res, 'close'));
      early.abort(reason);
    };
    await expect(send(silent, { context: { signal: early.signal } })).rejects.toBe(reason);

    const late = new AbortController();
    const endless = (req, res) => closed.push(once(res, 'close')) && res.write('a');
    const { body } = await send(endless, { context: { signal: late.signal } });
    late.abort(reason);
    await expect(text(body)).rejects.toBe(reason);
    expect(await Promise.all(closed)).toHaveLength(2);
  });

  it('sends nothing once aborted, or with a header that would split the request', async () => {
    const listener = jest.fn();
    await expect(send(listener, { context: { signal: AbortSignal.abort('gone') } })).rejects.toBe('gone');
    await expect(send(listener, { headers: { a: '1\r\nb: 2' } })).rejects.toThrow(/Invalid character/);
    await expect(send(listener, { url: '/ HTTP/1.1\r\n' })).rejects.toThrow(/unescaped/);
    expect(listener).not.toHaveBeenCalled();
  });

  it.each([
    ['destroys the socket', (req) => req.socket.destroy(new Error('bye')), /without a valid answer/],
    ['ends the socket', (req) => req.socket.end(), /without a valid answer/],
    ['writes what is not HTTP', (req) => req.socket.write('hello\r\n\r\n'), /without a valid answer/],
    ['throws', () => JSON.parse('{'), /JSON/],
    ['rejects', () => Promise.reject(new Error('late')), /late/],
  ])('fails only the call when the handler %s', async (_what, listener, message) => {
    await expect(send(listener)).rejects.toThrow(message);
  });

  it("gives Node's own answer to headers that are too large", async () => {
    expect((await send(jest.fn(), { headers: { a: 'a'.repeat(100_000) } })).status).toBe(431);
  });

  it('reads a body that ends with the connection', async () => {
    const { body } = await send((req, res) => {
      res.removeHeader('transfer-encoding');
      res.write('a', () => res.end('b'));
    });
    expect(await text(body)).toBe('ab');
  });

  it('fails the body of a reply that is cut off', async () => {
    const reply = send((req, res) => res.write('half', () => res.destroy()));
    await expect(reply.then(({ body }) => text(body))).rejects.toThrow('aborted');
  });

  it("honours the app's own socket timeout", async () => {
    const { status } = await send((req, res) => res.setTimeout(1, () => res.writeHead(503).end()));
    expect(status).toBe(503);
  });

  it('keeps AsyncLocalStorage values within their call', async () => {
    const storage = new AsyncLocalStorage();
    const listener = (req, res) => {
      const before = storage.getStore() ?? 'none';
      storage.enterWith(req.url);
      setImmediate(() => res.end(`${before} ${storage.getStore()}`));
    };
    const call = async (url) => text((await send(listener, { url })).body);
    expect([await call('/a'), ...(await Promise.all([call('/b'), call('/c')]))]).toEqual([
      'none /a',
      'none /b',
      'none /c',
    ]);
    expect(storage.getStore()).toBeUndefined();
  });

  it("hands the handler the call's own context", async () => {
    const listener = (req, res) =>
      res.end(JSON.stringify([isToolCall(req), contextOfNodeRequest(req).callChain]));
    const { body } = await send(listener, { context: { callChain: ['a.b'] } });
    expect(await json(body)).toEqual([true, ['a.b']]);
  });
});
