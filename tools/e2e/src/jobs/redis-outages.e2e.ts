import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { defineModule, Executor, Registry } from '@x/core';
import { Redis } from 'ioredis';
import { disconnectAll, silent, testRedis } from './testing/test-redis';
import { until } from './testing/until';

const cleanups = [];
afterEach(async () => {
  await disconnectAll();
  for (const cleanup of cleanups.splice(0)) cleanup();
});

async function startRedis() {
  const redis = await testRedis();
  await redis.start();
  const admin = new Redis(redis.url);
  cleanups.push(() => admin.disconnect());
  return { ...redis, admin, port: Number(new URL(redis.url).port) };
}

/** A name in front of Redis, as a managed one has. Moving it leaves the open connections where they are. */
async function frontOf({ port }) {
  const links = [];
  const server = createServer((client) => {
    const upstream = connect(port, '127.0.0.1');
    links.push([client, upstream]);
    client.pipe(upstream).pipe(client);
    for (const socket of [client, upstream]) socket.on('error', () => undefined);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanups.push(() => [server.close(), ...links.flat().map((socket) => socket.destroy())]);
  return {
    url: `redis://127.0.0.1:${server.address().port}`,
    moveTo: (redis) => ({ port } = redis),
    silence: () => links.flat().forEach((socket) => socket.unpipe()),
  };
}

function startCopy(redis, options = {}) {
  const logger = { ...silent, warn: jest.fn(), info: jest.fn() };
  const shared = redis.connect({ logger, ...options });
  const modules = [
    defineModule({ id: 'ping', description: 'Ping', execute: () => 'pong' }),
    defineModule({ id: 'work', description: 'Work', background: true, execute: () => 'done' }),
  ];
  const executor = new Executor(new Registry(modules), { ...shared, logger: silent, rateLimit: '100000/h' });
  async function work() {
    const { job_id } = await until('a job is taken', () => executor.call('work').catch(() => false));
    return (await executor.call('jobs.get', { job_id, wait_seconds: 50 })).result;
  }
  return { executor, logger, relay: shared.relay, work };
}

test('a frozen Redis is waited for once, logged once, and used again when it thaws', async () => {
  const redis = await startRedis();
  const pid = Number(/process_id:(\d+)/.exec(await redis.admin.info('server'))[1]);
  const { executor, logger, work } = startCopy(redis);
  executor.startWorker();
  expect(await work()).toBe('done');

  process.kill(pid, 'SIGSTOP');
  try {
    expect(await executor.call('ping')).toBe('pong');
    // These end ahead of any timer, so they have not waited for Redis.
    const later = Promise.all([
      executor.call('ping'),
      executor.call('jobs.get', { job_id: 'any' }).catch(({ code }) => code),
    ]);
    const turn = new Promise((resume) => setTimeout(resume, 0, 'waited'));
    expect(await Promise.race([later, turn])).toEqual(['pong', 'STORE_UNAVAILABLE']);
  } finally {
    process.kill(pid, 'SIGCONT');
  }
  expect(await work()).toBe('done');
  expect(logger.warn.mock.calls).toEqual([[{}, expect.stringContaining('no answer in 1 s')]]);
  expect(logger.info.mock.calls).toEqual([[{}, expect.stringContaining('is back')]]);
});

test('a blocked event loop is not taken for a frozen Redis', async () => {
  const { executor, logger } = startCopy(await startRedis());
  await executor.call('ping');
  const accepted = executor.call('work');
  await new Promise(setImmediate);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500);
  expect(await accepted).toMatchObject({ status: 'queued' });
  expect(logger.warn).not.toHaveBeenCalled();
});

test.each([
  ['stays up as a replica', 'read-only replica', (old, next) => old.admin.replicaof('127.0.0.1', next.port)],
  ['falls silent', 'no answer', (_old, _next, front) => front.silence()],
])('a failover heals where the old primary %s', async (_how, reason, demote) => {
  const [old, next] = [await startRedis(), await startRedis()];
  const front = await frontOf(old);
  const [server, worker, idle] = [1, 2, 3].map(() => startCopy(old, { url: front.url }));
  worker.executor.startWorker();
  const { address } = idle.relay.listen(async () => 'heard');
  const relayed = () =>
    until('a message is relayed', () => server.relay.send(address, 'hello').catch(() => false));
  expect([await server.work(), await relayed()]).toEqual(['done', 'heard']);

  front.moveTo(next);
  await demote(old, next, front);
  expect([await server.work(), await relayed()]).toEqual(['done', 'heard']);
  expect(server.logger.warn).toHaveBeenCalledWith({}, expect.stringContaining(reason));
});
