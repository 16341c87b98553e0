import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { defineModule, Executor, Registry } from '@x/core';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import sample from './fixtures/job-v1.json';
import { jobContract } from './testing/job-contract';
import { disconnectAll, silent, testRedis } from './testing/test-redis';
import { until } from './testing/until';

const ping = defineModule({ id: 'ping', description: 'Ping', execute: () => 'pong' });
const executorOf = (shared, execute, more = {}, options = {}) => {
  const work = defineModule({ id: 'work', description: 'Work', background: true, execute, ...more });
  return new Executor(new Registry([work, ping]), { ...shared, logger: silent, ...options });
};
const endOf = (executor, { job_id }, caller?) =>
  executor.call('jobs.get', { job_id, wait_seconds: 50 }, caller);
const onceBack = (ask) => until('Redis is back', () => ask().catch(() => false));
const UNAVAILABLE = { code: 'STORE_UNAVAILABLE', retryable: true, message: expect.stringContaining('Redis') };

let redis;
beforeAll(async () => {
  redis = await testRedis();
  await redis.start();
});
afterEach(disconnectAll);

describe('the contract', () => jobContract(() => redis.connect({ prefix: randomUUID() }).jobQueue));

test('a job stored in format 1 still runs, and its result is still read', async () => {
  const connection = new Redis(redis.url);
  const queue = new Queue('queue', { connection, prefix: 'x-scan' });
  for (const [key, fields] of Object.entries(sample.hashes)) await connection.hset(key, fields);
  await queue.add('work', sample.waiting.data, { jobId: sample.waiting.id });
  await queue.close();
  connection.disconnect();

  const executor = executorOf(redis.connect(), (inputs, { identity, request }) => ({
    inputs,
    identity,
    request,
  }));
  executor.startWorker();
  const { identity } = sample.expected;
  expect((await endOf(executor, { job_id: sample.waiting.id }, { identity })).result).toEqual(
    sample.expected,
  );
  expect(await endOf(executor, { job_id: sample.ended.job_id }, { identity })).toEqual(sample.ended);
});

test('an expired result is no longer counted, and the count expires too', async () => {
  const prefix = randomUUID();
  const connection = new Redis(redis.url);
  const run = async (jobTtlMs) => {
    const executor = executorOf(redis.connect({ prefix }), () => 'x'.repeat(30_000), {}, { jobTtlMs });
    executor.startWorker();
    const job = await executor.call('work');
    await endOf(executor, job);
    await executor.finishJobs();
    return { job, executor };
  };
  const { job, executor } = await run(60_000);
  for (let i = 0; i < 2; i++) {
    const key = `${prefix}:job:${(await run(500)).job.job_id}`;
    await until('it has expired', async () => !(await connection.exists(key)));
  }
  expect((await endOf(executor, job)).result).toHaveLength(30_000);
  // The first, and the last, which no later job has cleared away.
  expect(Math.round((await connection.get(`${prefix}:bytes:total`)) / 40_000)).toBe(2);
  const lives = await Promise.all(
    (await connection.keys(`${prefix}:bytes:*`)).map((key) => connection.pttl(key)),
  );
  connection.disconnect();
  expect(lives.map((ms) => ms > 0)).toEqual([true, true, true, true]);
});

test('a worker with another secret fails the job, and says so', async () => {
  const prefix = randomUUID();
  const execute = jest.fn();
  const server = executorOf(redis.connect({ prefix }), execute);
  executorOf(redis.connect({ prefix, secret: 'x'.repeat(32) }), execute).startWorker();
  const { status, error } = await endOf(server, await server.call('work'));
  expect([status, error.message]).toEqual(['failed', expect.stringContaining('the same secret')]);
  expect(execute).not.toHaveBeenCalled();
  expect(() => redis.connect({ secret: undefined })).toThrow('needs a secret');
});

test('an idempotent job that outlasts a shutdown goes to the next worker', async () => {
  const prefix = randomUUID();
  const idempotent = { annotations: { idempotent: true } };
  const execute = jest.fn((_inputs, { signal }) => once(signal, 'abort'));
  const [first, second] = [execute, () => 'done'].map((each) =>
    executorOf(redis.connect({ prefix }), each, idempotent),
  );
  first.startWorker();
  const job = await first.call('work');
  await until('it has begun', () => execute.mock.calls.length);
  await first.finishJobs(0);
  second.startWorker();
  expect(await endOf(second, job)).toMatchObject({ result: 'done', attempts: 2 });
});

test('copies share one rate limit', async () => {
  const [a, b] = [1, 2].map(() => executorOf(redis.connect(), () => 1, {}, { rateLimit: '2/h' }));
  await a.call('ping');
  await b.call('ping');
  await expect(a.call('ping')).rejects.toMatchObject({ code: 'RATE_LIMITED' });
});

test('with Redis down at the start, jobs are refused until it is up, and other tools work within their limit', async () => {
  const late = await testRedis();
  const logger = { ...silent, warn: jest.fn() };
  const shared = late.connect({ logger });
  const execute = jest.fn(() => 'done');
  const executor = executorOf(shared, execute);
  executor.startWorker();
  await expect(executor.call('work')).rejects.toMatchObject(UNAVAILABLE);
  const limited = executorOf(shared, execute, {}, { rateLimit: '1/h' });
  expect(await limited.call('ping')).toBe('pong');
  await expect(limited.call('ping')).rejects.toMatchObject({ code: 'RATE_LIMITED' });
  expect(logger.warn.mock.calls).toEqual([[{}, expect.stringContaining('cannot be reached')]]);

  await late.start();
  expect(await endOf(executor, await onceBack(() => executor.call('work')))).toMatchObject({
    result: 'done',
  });
  expect(execute).toHaveBeenCalledTimes(1);
});

test('a job that ends during an outage keeps its result, and Redis never sees what a caller sent', async () => {
  const flaky = await testRedis();
  await flaky.start();
  let finish;
  const execute = jest.fn((_inputs, { reportProgress }) => {
    reportProgress({ progress: 1, message: 'PRIVATE progress' });
    return new Promise((resolve) => (finish = resolve));
  });
  const executor = executorOf(flaky.connect({ leaseMs: 1000 }), execute, {}, { rateLimit: '100000/h' });
  executor.startWorker();
  const identity = { id: 'PRIVATE name', type: 'user', roles: [], attrs: {} };
  const caller = { identity, request: { headers: { authorization: 'Bearer PRIVATE' } } };
  const job = await executor.call('work', { note: 'PRIVATE input' }, caller);
  await until('it has begun', () => finish);

  await flaky.stop();
  await expect(endOf(executor, job, caller)).rejects.toMatchObject(UNAVAILABLE);
  await expect(executor.call('work')).rejects.toMatchObject(UNAVAILABLE);
  expect(await executor.call('ping')).toBe('pong');
  finish('PRIVATE result');
  await sleep(1500);
  await flaky.start();

  expect(await onceBack(() => endOf(executor, job, caller))).toMatchObject({
    result: 'PRIVATE result',
    attempts: 1,
  });
  expect(execute).toHaveBeenCalledTimes(1);
  await executor.finishJobs();
  await flaky.stop();
  expect(flaky.journal()).toContain(job.job_id);
  expect(flaky.journal()).not.toContain('PRIVATE');
});
