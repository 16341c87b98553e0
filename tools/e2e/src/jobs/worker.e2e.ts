import { call, connect, NEW_SDK } from '../cli/testing/sdk-clients';
import { ledger } from './testing/ledger';
import { SECRET, testRedis } from './testing/test-redis';
import { until } from './testing/until';

const clientOf = ({ url }) =>
  connect(NEW_SDK, new NEW_SDK.Http(url, { requestInit: { headers: { authorization: 'Bearer t0ken' } } }));

test('a killed worker leaves no job lost and no write repeated, and a stopped one finishes', async () => {
  const redis = await testRedis();
  await redis.start();
  const { run, serve, entries, release } = ledger({
    XSCAN_REDIS: redis.url,
    XSCAN_REDIS_SECRET: SECRET,
    XSCAN_JOB_LEASE: '3',
  });
  const runsOf = (name) => entries().filter((entry) => entry.name === name);
  const doomed = run('worker');
  const server = await serve('--background', '^/slow');
  const client = await clientOf(server);
  const endOf = ({ job_id }) =>
    until('the job ends', async () => {
      const state = await call(client, 'jobs-get', { job_id, wait_seconds: 10 });
      return !['queued', 'running'].includes(state.status) && state;
    });
  expect(await call(client, 'loaded-list')).toEqual({ redis: true });

  const payment = await call(client, 'slow-payments-create', { name: 'payment' });
  const report = await call(client, 'slow-reports-update', { name: 'report' });
  await until('both run', () => entries().length === 2);
  process.kill(entries()[0].pid, 'SIGKILL');
  await doomed.ended;
  release('payment');
  release('report');
  const worker = run('worker');

  expect(await endOf(report)).toMatchObject({
    status: 'completed',
    attempts: 2,
    result: { token: 'Bearer t0ken' },
  });
  expect(await endOf(payment)).toMatchObject({
    status: 'failed',
    attempts: 1,
    error: { code: 'JOB_INTERRUPTED', retryable: false, message: expect.stringContaining('not idempotent') },
  });
  expect([runsOf('report').length, runsOf('payment').length]).toEqual([2, 1]);

  const last = await call(client, 'slow-payments-create', { name: 'last' });
  await until('it runs', () => runsOf('last').length);
  worker.child.kill('SIGTERM');
  await worker.logged(/Stopping/);
  release('last');
  expect(await endOf(last)).toMatchObject({ status: 'completed', attempts: 1 });
  await client.close();
  server.child.kill('SIGTERM');
  expect([(await worker.ended).code, (await server.ended).code]).toEqual([0, 0]);
});

test('without --redis, jobs run in the server, which loads neither bullmq nor ioredis', async () => {
  const { run, serve, release } = ledger();
  release('now');
  const server = await serve('--background', 'payments');
  const client = await clientOf(server);
  const { job_id } = await call(client, 'slow-payments-create', { name: 'now' });
  expect(await call(client, 'jobs-get', { job_id, wait_seconds: 50 })).toMatchObject({
    result: { name: 'now' },
  });
  expect(await call(client, 'loaded-list')).toEqual({ redis: false });
  await client.close();
  server.child.kill('SIGTERM');

  const { stdout } = await run('call', 'slow.payments.create', '--name', 'now', '--background', 'payments')
    .ended;
  expect(JSON.parse(stdout)).toEqual({ name: 'now' });
});

test.each([
  [['worker'], '--redis <url>'],
  [['serve', '--redis', 'redis://127.0.0.1:1'], 'XSCAN_REDIS_SECRET'],
  [['worker', '--redis', 'user:hunter2@127.0.0.1'], 'redis://host:6379'],
  [['worker', '--redis', 'redis://127.0.0.1:1', '--redis-secret', 'hunter2'], 'at least 32 characters'],
])('x-scan %j is refused', async (args, advice) => {
  const { code, stderr } = await ledger().run(...args).ended;
  expect([code, stderr]).toEqual([2, expect.stringContaining(advice)]);
  expect(stderr).not.toContain('hunter2');
});
