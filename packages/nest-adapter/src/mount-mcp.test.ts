import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { defineModule, mountMcp, Tool } from '.';
import { connect, listen, SETUPS } from './testing/setups';

const MOMENTS = ['before init', 'after init', 'after listen'];

async function mountAt(moment, app, options?) {
  let url;
  if (moment === 'after init') await app.init();
  if (moment === 'after listen') url = await listen(app);
  const mcp = mountMcp(app, options);
  return { mcp, url: url ?? (await listen(app)) };
}

describe.each(SETUPS)('mountMcp on Nest $major and $platform', ({ platform, nest, create }) => {
  const { Body, Controller, Get, Param, Post } = nest;

  @Controller('cats')
  class Cats {
    @Get() list() {
      return { cats: ['Tom'] };
    }
    @Post() add(@Body() body) {
      return body;
    }
  }

  describe.each(MOMENTS)('%s', (moment) => {
    test('stays at /mcp under a prefix and URI versions, and leaves the rest alone', async () => {
      const app = await create({ controllers: [Cats] });
      app.setGlobalPrefix('api').enableVersioning({ type: nest.VersioningType.URI, defaultVersion: '1' });
      const { url } = await mountAt(moment, app);
      const client = await connect(`${url}/mcp`);

      const { tools } = await client.listTools();
      expect(tools.map(({ name }) => name)).toEqual(['api-v1-cats-create', 'api-v1-cats-list']);
      const result = await client.callTool({ name: 'api-v1-cats-create', arguments: { body: { a: 1 } } });
      expect(result.structuredContent).toEqual({ a: 1 });
      expect(await (await fetch(`${url}/api/v1/cats`)).json()).toEqual({ cats: ['Tom'] });
      expect(await (await fetch(`${url}/api/mcp`)).json()).toMatchObject({ message: 'Cannot GET /api/mcp' });
    });

    test("comes after the app's CORS and authentication and before its routes, which tools still reach", async () => {
      @Controller()
      class Pages {
        @Post(':page') @Tool({ name: 'page' }) page(@Param('page') page) {
          return { page };
        }
        @Get('*') fallback() {}
      }
      const app = await create({ controllers: [Pages] }, { cors: true });
      app.use((req, res, next) => (req.headers.cookie ? next() : res.writeHead(401).end()));
      const platformApp = app.getHttpAdapter().getInstance();
      const check = (req, res, next) =>
        req.headers.authorization && req.method !== 'M-SEARCH' ? next() : res.status(403).send();
      if (platform === 'fastify') platformApp.addHook('preHandler', check);
      else platformApp.use(check);
      const { url } = await mountAt(moment, app);
      const credentials = { cookie: 'a=b', authorization: 'Bearer c' };
      const post = (headers) =>
        fetch(`${url}/mcp`, {
          method: 'POST',
          headers: {
            'content-type': 'application/json',
            accept: 'application/json, text/event-stream',
            ...headers,
          },
          body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'ping' }),
        });

      expect((await post({})).status).toBe(401);
      expect((await post({ cookie: 'a=b' })).status).toBe(403);
      expect((await post(credentials)).headers.get('access-control-allow-origin')).toBe('*');
      const client = await connect(`${url}/mcp`, credentials);
      const result = await client.callTool({ name: 'page', arguments: { page: 'mcp' } });
      expect(result.structuredContent).toEqual({ page: 'mcp' });
    });

    test('serves an app with no controller, and takes a message past 100 kB', async () => {
      const size = defineModule({
        id: 'size',
        description: 'Measure a text',
        inputSchema: { type: 'object', properties: { text: { type: 'string' } } },
        execute: ({ text }) => ({ size: text.length }),
      });
      const { url } = await mountAt(moment, await create({}), { modules: [size], path: '/tools' });
      const client = await connect(`${url}/tools`);

      const result = await client.callTool({ name: 'size', arguments: { text: 'x'.repeat(200_000) } });
      expect(result.structuredContent).toEqual({ size: 200_000 });
    });
  });

  test('ends open streams when the app closes', async () => {
    const app = await create({ controllers: [Cats] });
    const { url } = await mountAt('before init', app, { sse: true });
    app.getHttpServer().keepAliveTimeout = 0;
    const stream = await fetch(`${url}/mcp/sse`, { headers: { accept: 'text/event-stream' } });

    await app.close();
    expect(await stream.text()).toContain('event: endpoint');
  });

  test('lets a running call finish when the app closes', async () => {
    let finish;
    let onStart;
    const started = new Promise((resolve) => (onStart = resolve));
    const execute = () => new Promise((resolve) => ((finish = resolve), onStart()));
    const app = await create({});
    const { url } = await mountAt('before init', app, {
      modules: [defineModule({ id: 'slow', description: 'Wait', execute })],
    });
    // A connection that is left open would now hold the app for good.
    app.getHttpServer().keepAliveTimeout = 0;
    const agent = new Agent({ keepAlive: true });
    const headers = { 'content-type': 'application/json', accept: 'application/json, text/event-stream' };
    const call = request(`${url}/mcp`, { method: 'POST', agent, headers });
    call.end(JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name: 'slow' } }));
    const answer = once(call, 'response').then(([response]) => text(response));
    await started;

    const closed = app.close();
    setImmediate(() => finish('finished'));
    await closed;
    expect(await answer).toContain('finished');
  });

  test('follows settings that are made after the tools were first listed', async () => {
    const app = await create({ controllers: [Cats] });
    const { registry, executor } = mountMcp(app);
    expect(registry.get('cats.list')).toBeDefined();
    app.setGlobalPrefix('api');

    expect(await executor.call('api.cats.list')).toEqual({ cats: ['Tom'] });
    expect(registry.get('cats.list')).toBeUndefined();
  });
});
