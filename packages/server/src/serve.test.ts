import { setImmediate as nextTurn } from 'node:timers/promises';
import { Executor, Registry } from '@x/core';
import { asyncServe, serve } from './index';
import { connect, rpc, send, start } from './testing/clients';
import { sampleRegistry, until } from './testing/sample-registry';

const http = (options = {}) => start(sampleRegistry().registry, 'streamable-http', options);

it('listens on loopback, with health, both transports and a 404', async () => {
  const { url } = await http({ prefix: 'math.' });
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/mcp$/);
  expect(await (await fetch(new URL('/health', url))).json()).toEqual({
    status: 'ok',
    module_count: 1,
    uptime_seconds: expect.any(Number),
  });
  expect(await (await connect('v1', { url: new URL('/sse', url), transport: 'sse' })).names()).toEqual([
    'math-add',
  ]);
  expect((await fetch(new URL('/other', url))).status).toBe(404);
});

it('hands other paths to the fallback, whose requests may finish in a shutdown too', async () => {
  const waiting = [];
  const { url, close } = await http({ fallback: (_req, res) => waiting.push(res) });
  const response = fetch(new URL('/api/tasks', url));
  await until(() => waiting.length);
  const closing = close();
  setTimeout(() => waiting[0].end('tasks'), 20);
  expect(await (await response).text()).toBe('tasks');
  await closing;
  await expect(fetch(url)).rejects.toThrow();
});

it('closes its port before its first 503, so a retry cannot come back to it', async () => {
  const { url, close } = await http();
  const ping = () =>
    send(url, rpc('ping')).then(
      ({ status }) => status,
      ({ code }) => code,
    );
  const retries = [];
  const pingAndRetry = async () => (await ping()) === 503 && retries.push(await ping());
  const pings = [];
  // A new connection on every turn keeps the port open for as long as it can be.
  for (let turn = 0; turn < 40; turn++) {
    pings.push(pingAndRetry());
    if (turn === 5) void close();
    await nextTurn();
  }
  await Promise.all(pings);
  expect(new Set(retries)).toEqual(new Set(['ECONNREFUSED']));
});

it('runs each hook once, and leaves no signal listener behind', async () => {
  const listeners = process.listenerCount('SIGTERM');
  const events = [];
  const hook = (name) => () => Promise.resolve().then(() => events.push(name));
  const { close, closed } = await http({ onStartup: hook('up'), onShutdown: hook('down') });
  expect(events).toEqual(['up']);
  await Promise.all([close(), close(), closed]);
  expect(events).toEqual(['up', 'down']);
  expect(process.listenerCount('SIGTERM')).toBe(listeners);
});

it('names a port that is taken, and undoes the startup', async () => {
  const port = Number(new URL((await http()).url).port);
  const onShutdown = jest.fn();
  await expect(http({ port, onShutdown })).rejects.toThrow(`Port ${port} on 127.0.0.1 is already in use`);
  expect(onShutdown).toHaveBeenCalled();
});

it.each([
  [{ transport: 'websocket' }, 'transport must be one of'],
  [{ port: 70_000 }, 'port must be'],
  [{ host: '' }, 'host must not be empty'],
  [{ path: 'mcp' }, 'path must be'],
  [{ path: '/health' }, 'path cannot be /health'],
  [{ maxSessions: 0 }, 'maxSessions must be'],
  [{ shutdownGraceMs: NaN }, 'shutdownGraceMs must be'],
  [{ allowedHosts: ['https://a.test'] }, 'allowedHosts takes'],
  [{ allowedOrigins: ['a.test'] }, 'allowedOrigins takes'],
])('refuses %j before anything starts', async (options, message) => {
  const onStartup = jest.fn();
  const starting = serve(new Registry(), { transport: 'sse', port: 0, onStartup, ...options });
  await expect(starting).rejects.toThrow(message);
  expect(onStartup).not.toHaveBeenCalled();
});

it('refuses what is neither a registry nor an executor', async () => {
  await expect(asyncServe([])).rejects.toThrow('new Registry(modules)');
});

it.each([{ acl: { rules: [] } }, { approve: 'writes' }, { rateLimit: '1/s' }, { auditLog: 'audit.jsonl' }])(
  'refuses %j beside an executor, which would not apply it',
  async (options) => {
    await expect(asyncServe(new Executor(new Registry()), options)).rejects.toThrow(
      `${Object.keys(options)[0]} has no effect`,
    );
  },
);
