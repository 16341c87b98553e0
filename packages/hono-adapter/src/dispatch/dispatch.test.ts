import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { getConnInfo } from '@hono/node-server/conninfo';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { createContext } from '@x/core';
import { contextOf } from '../context-of';
import { createAdapter } from '../create-adapter';
import { executorOf, listen, MAJORS } from '../testing/majors';
import { privateWholeBody } from './private-response-cache';

const ON_WORKER = { headers: {}, platform: { env: { REGION: 'eu' } } };
const RUNTIMES = [
  ['Node', undefined],
  ['a Worker', ON_WORKER],
];

const get = (app, url, context, headers = { host: 'localhost' }) =>
  createAdapter(app).dispatch({
    method: 'GET',
    url,
    headers,
    body: undefined,
    context: createContext(context),
  });

describe.each(MAJORS)('dispatch on $name', ({ Hono, load }) => {
  describe.each(RUNTIMES)('as on %s', (_runtime, request) => {
    test('the body goes in, and the status and headers come back', async () => {
      const app = new Hono().post('/notes', async (c) => c.json(await c.req.json(), 201, { location: '/1' }));
      const result = await (await executorOf(app)).invoke('notes.create', { body: { a: 'é' } }, { request });
      expect(result).toMatchObject({
        output: { a: 'é' },
        http: { status: 201, headers: { location: '/1' } },
      });
    });

    test('a body streams, and leaving it ends the request', async () => {
      const ended = [];
      const app = new Hono().get('/feed', (c) =>
        load('hono/streaming').stream(c, async (stream) => {
          ended.push(once(c.req.raw.signal, 'abort'), new Promise((resolve) => stream.onAbort(resolve)));
          await stream.write('first');
          await Promise.all(ended);
        }),
      );
      const chunks = (await get(app, '/feed', { request })).body[Symbol.asyncIterator]();
      expect(Buffer.from((await chunks.next()).value).toString()).toBe('first');
      await chunks.return();
      expect(await Promise.all(ended)).toHaveLength(2);
    });

    test('an abort reaches the handler', async () => {
      const caller = new AbortController();
      let seen;
      const app = new Hono().get('/waits', async (c) => {
        seen = c.req.raw.signal;
        caller.abort();
        return c.text('too late');
      });
      const call = (await executorOf(app)).call('waits.list', {}, { request, signal: caller.signal });
      await expect(call).rejects.toMatchObject({ code: 'EXECUTION_CANCELLED' });
      expect(seen.aborted).toBe(true);
    });

    test('a request is collected after its call', async () => {
      let seen;
      const app = new Hono().get('/me', (c) => ((seen = new WeakRef(c.req.raw)), c.text('a')));
      await (await executorOf(app)).call('me.get', {}, { request });
      setFlagsFromString('--expose-gc');
      for (let pass = 0; pass < 3; pass++)
        await new Promise(setImmediate).then(() => runInNewContext('gc')());
      expect(seen.deref()).toBeUndefined();
    });

    test('a Host header cannot change the path', async () => {
      const app = new Hono().get('/a', (c) => c.text('', 200)).get('/secret', (c) => c.text('', 403));
      expect((await get(app, '/a', { request }, { host: 'localhost/secret?' })).status).toBe(200);
    });

    test('a handler that returns no Response is named', async () => {
      const app = new Hono().get('/a', () => 'text');
      await expect(get(app, '/a', { request })).rejects.toThrow('GET /a returned something other');
    });

    test.each([
      ['env', (c) => (c.env = {})],
      ['request', (c) => (c.req.raw = new Request(c.req.url))],
    ])("contextOf is the call's own after middleware replaces the %s", async (_part, replace) => {
      const app = new Hono().use((c, next) => (replace(c), next()));
      app.get('/me', (c) => c.json(contextOf(c).callChain));
      expect(await (await executorOf(app)).call('me.get', {}, { request })).toEqual(['me.get']);
    });
  });

  test("a Worker's bindings and execution context reach the route", async () => {
    const app = new Hono().get('/outer', async (c) =>
      c.json(await executor.call('me.get', {}, contextOf(c))),
    );
    app.get('/me', (c) => {
      c.executionCtx.waitUntil('job');
      return c.json({ ...c.env, url: c.req.url });
    });
    const executor = await executorOf(app);
    const waitUntil = jest.fn();
    const env = Object.freeze({ REGION: 'eu' });
    const response = await app.fetch(new Request('https://shop.test/outer'), env, { waitUntil });
    expect(await response.json()).toEqual({ REGION: 'eu', url: 'https://shop.test/me' });
    expect(waitUntil).toHaveBeenCalledWith('job');
  });

  test.each([
    ['env', (node) => ({ ...node, REGION: 'eu' })],
    ['env.server', (server) => ({ server, REGION: 'eu' })],
  ])("a call has its own Node objects in %s, and the caller's address", async (_place, envOf) => {
    const app = new Hono().get('/outer', async (c) =>
      c.json(await executor.call('me.get', {}, contextOf(c))),
    );
    app.get('/me', (c) => {
      const { incoming, outgoing } = c.env.server ?? c.env;
      outgoing.setHeader('x-inner', 'yes');
      return c.json([incoming.url, getConnInfo(c).remote.address, c.env.REGION]);
    });
    const executor = await executorOf(app);
    const server = await listen({ fetch: (request, node) => app.fetch(request, envOf(node)) });
    try {
      const response = await fetch(`${server.url}/outer`);
      expect(await response.json()).toEqual(['/me', '127.0.0.1', 'eu']);
      expect(response.headers.has('x-inner')).toBe(false);
    } finally {
      await server.close();
    }
  });

  test('getConnInfo sees a remote caller', async () => {
    const executor = await executorOf(new Hono().get('/me', (c) => c.json(getConnInfo(c).remote)));
    const remote = await executor.call('me.get', {}, { request: { headers: {}, address: '2001:db8::7' } });
    expect(remote).toMatchObject({ address: '2001:db8::7', addressType: 'IPv6' });
  });

  test("Node's objects may be asked for while the body streams, and close with it", async () => {
    let closed;
    const app = new Hono().get('/me', (c) =>
      load('hono/streaming').streamText(c, async (stream) => {
        await stream.sleep(1);
        closed = once(c.env.outgoing, 'close');
        await stream.write(c.env.incoming.url);
      }),
    );
    expect(await (await executorOf(app)).call('me.get')).toBe('/me');
    await closed;
  });

  test('a handler may ask for them after its call was cancelled', async () => {
    const caller = new AbortController();
    let seen;
    const app = new Hono().get('/me', (c) => {
      caller.abort();
      seen = { address: getConnInfo(c).remote.address, closed: once(c.env.outgoing, 'close') };
      return c.text('too late');
    });
    const call = (await executorOf(app)).call('me.get', {}, { signal: caller.signal });
    await expect(call).rejects.toMatchObject({ code: 'EXECUTION_CANCELLED' });
    expect(seen.address).toBe('127.0.0.1');
    await seen.closed;
  });

  test('a body that @hono/node-server holds whole is taken from it, and any other is not', async () => {
    await (await listen(new Hono())).close();
    const app = new Hono()
      .get('/json', (c) => c.json('é'))
      .get('/stream', (c) => c.body(new Blob(['a']).stream()));
    expect(String(privateWholeBody(await app.request('/json')))).toBe('"é"');
    expect(privateWholeBody(await app.request('/stream'))).toBeUndefined();
  });

  test("a handler may write to Node's response itself", async () => {
    const app = new Hono().get('/me', (c) => {
      c.env.outgoing.writeHead(202, { 'content-type': 'text/plain' }).end('direct');
      return RESPONSE_ALREADY_SENT;
    });
    const result = await (await executorOf(app)).invoke('me.get');
    expect(result).toMatchObject({ output: 'direct', http: { status: 202 } });
  });
});
