import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineModule, Executor, ModuleError, ModuleResult, Registry } from '@x/core';
import { scan, tool } from '@x/express-adapter';
import express from 'express';
import { z } from 'zod';
import { tempFolder } from './start-daemon';
import { silent } from './test-redis';
import { until } from './until';

const user = (id) => ({ identity: { id, type: 'user', roles: [], attrs: {} } });
const bearer = (token) => ({ request: { headers: { authorization: `Bearer ${token}` } } });
const job = (id, execute, more = {}) =>
  defineModule({ id, description: id, background: true, execute, ...more });
const endless = (_inputs, { signal }) => once(signal, 'abort');

/** What holds for every queue. `createQueue` gives an empty one, or nothing for the default. */
export function jobContract(createQueue) {
  const executors = [];
  afterEach(() => Promise.all(executors.splice(0).map((executor) => executor.finishJobs(0))));

  function setUp(modules, options = {}) {
    const executor = new Executor(new Registry(modules), {
      logger: silent,
      jobQueue: createQueue(),
      ...options,
    });
    executors.push(executor);
    executor.startWorker();
    const start = async (id, inputs?, caller?) => (await executor.call(id, inputs, caller)).job_id;
    const get = (job_id, caller?) => executor.call('jobs.get', { job_id }, caller);
    const end = (job_id, caller?) => executor.call('jobs.get', { job_id, wait_seconds: 50 }, caller);
    const running = (id) => until('the job runs', async () => (await get(id)).status === 'running');
    return { executor, start, get, end, running };
  }

  test('a job is accepted before it ends, and gives its progress and result', async () => {
    let finish;
    const execute = async ({ since }, { reportProgress }) => {
      reportProgress({ progress: 1, total: 2 });
      await new Promise((resolve) => (finish = resolve));
      return { year: since.getUTCFullYear() };
    };
    const inputSchema = z.object({ since: z.string().transform((text) => new Date(text)) });
    const { start, get, end } = setUp([job('report', execute, { inputSchema })]);
    const id = await start('report', { since: '2020-06-01' });
    const midway = await until('progress shows', () => get(id).then((state) => state.progress && state));
    expect(midway).toEqual({
      job_id: id,
      tool: 'report',
      status: 'running',
      attempts: 1,
      progress: { progress: 1, total: 2 },
    });
    finish();
    expect(await end(id)).toMatchObject({ status: 'completed', result: { year: 2020 } });
  });

  test("a route sees the caller's credentials and address, and the run is audited as that caller", async () => {
    const app = express().post(
      '/orders/:id/export',
      tool({ name: 'export', background: true }),
      (req, res) => {
        res.status(201).json({ id: req.params.id, token: req.get('authorization'), ip: req.ip });
      },
    );
    const auditLog = join(tempFolder(), 'audit.jsonl');
    const { start, end } = setUp(await scan(app), { auditLog });
    const caller = { ...user('ada'), request: { ...bearer('t0ken').request, address: '192.0.2.7' } };
    await expect(start('export', {}, caller)).rejects.toMatchObject({ code: 'SCHEMA_VALIDATION_ERROR' });
    const id = await start('export', { id: '5' }, caller);
    expect(await end(id, caller)).toMatchObject({
      http_status: 201,
      result: { id: '5', token: 'Bearer t0ken', ip: '192.0.2.7' },
    });
    const records = readFileSync(auditLog, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const [accepted, ran] = [undefined, id].map((jobId) =>
      records.find(
        ({ module, outcome, job_id }) => module === 'export' && outcome === 'ok' && job_id === jobId,
      ),
    );
    expect(ran).toMatchObject({
      trace_id: accepted.trace_id,
      identity: { id: 'ada' },
      address: '192.0.2.7',
      http_status: 201,
    });
  });

  test.each([
    [
      'an identity',
      { ...user('ada'), ...bearer('old') },
      { ...user('ada'), ...bearer('new') },
      [user('bob'), bearer('old'), {}],
    ],
    ['a credential', bearer('a'), bearer('a'), [bearer('b'), user('ada'), {}]],
    ['neither', {}, { request: { headers: {}, address: '192.0.2.9' } }, [bearer('a'), user('ada')]],
  ])('a job of a caller with %s serves only its owner', async (_kind, owner, ownerLater, strangers) => {
    const { executor, start, get } = setUp([job('wait', endless)]);
    const job_id = await start('wait', {}, owner);
    for (const stranger of strangers) {
      for (const name of ['jobs.get', 'jobs.cancel']) {
        await expect(executor.call(name, { job_id }, stranger)).rejects.toMatchObject({
          code: 'JOB_NOT_FOUND',
        });
      }
    }
    expect((await get(job_id, ownerLater)).status).toMatch(/queued|running/);
  });

  test('rules, validation, approval and limits come before a job, and are not asked again', async () => {
    const execute = jest.fn(() => 'done');
    const approvalHandler = jest.fn(({ inputs }) => inputs.n === 1);
    const inputSchema = z.object({ n: z.number() });
    const acl = { rules: [{ callers: ['*'], targets: ['pay'], effect: 'allow', approval: 'required' }] };
    const { start, end } = setUp([job('pay', execute, { inputSchema }), job('wipe', execute)], {
      acl,
      approvalHandler,
      rateLimit: '5/h',
    });
    await expect(start('wipe')).rejects.toMatchObject({ code: 'ACL_DENIED' });
    await expect(start('pay', { n: 'x' })).rejects.toMatchObject({ code: 'SCHEMA_VALIDATION_ERROR' });
    await expect(start('pay', { n: 2 })).rejects.toMatchObject({ code: 'APPROVAL_DENIED' });
    expect(await end(await start('pay', { n: 1 }))).toMatchObject({ result: 'done' });
    await expect(start('pay', { n: 1 })).rejects.toMatchObject({ code: 'RATE_LIMITED' });
    expect(execute).toHaveBeenCalledTimes(1);
    expect(approvalHandler).toHaveBeenCalledTimes(2);
  });

  test('each middleware hook runs once', async () => {
    const layer = {
      before(id, { n }, { data }) {
        data.tenant = 'acme';
        return id === 'echo' ? { n: n + 1 } : undefined;
      },
      after: (id, _inputs, output, { data }) => (id === 'echo' ? [output, data.tenant] : undefined),
    };
    const { start, end } = setUp([job('echo', ({ n }) => n)], { middleware: [layer] });
    expect((await end(await start('echo', { n: 1 }))).result).toEqual([2, 'acme']);
  });

  test('a failure is reported as the call would have failed', async () => {
    const circle = {};
    circle.self = circle;
    const { start, end } = setUp([
      job('refuse', () =>
        Promise.reject(new ModuleError('OUT_OF_STOCK', 'None left', { details: { left: 0 } })),
      ),
      job('crash', () => Promise.reject(new Error('internals'))),
      job('circle', () => circle),
      job('slow', endless, { timeoutMs: 20 }),
    ]);
    const states = await Promise.all(['refuse', 'crash', 'circle', 'slow'].map((id) => start(id).then(end)));
    expect(states.map(({ status, error }) => `${status} ${error.code}`)).toEqual(
      ['OUT_OF_STOCK', 'MODULE_EXECUTE_ERROR', 'MODULE_EXECUTE_ERROR', 'MODULE_TIMEOUT'].map(
        (code) => `failed ${code}`,
      ),
    );
    expect(states[0].error.details).toEqual({ left: 0 });
    expect(JSON.stringify(states)).not.toContain('internals');
  });

  test("a job has its own time limit, not the call's", async () => {
    const { start, end } = setUp([job('time', (_inputs, { timeLeftMs }) => timeLeftMs())], {
      jobTimeoutMs: 600_000,
    });
    const { result } = await end(await start('time'));
    expect(result).toBeGreaterThan(30_000);
    expect(result).toBeLessThanOrEqual(600_000);
  });

  test('an image stays an image', async () => {
    const image = { type: 'image', contentType: 'image/png', base64: 'AAAA' };
    const { executor, start } = setUp([job('draw', () => new ModuleResult({ content: [image] }))]);
    const { content } = await executor.invoke('jobs.get', { job_id: await start('draw'), wait_seconds: 50 });
    expect(content).toEqual([{ type: 'text', text: expect.stringContaining('"completed"') }, image]);
  });

  test('the queue is bounded, and both waiting and running jobs can be cancelled', async () => {
    const execute = jest.fn(endless);
    const { executor, start, end, running } = setUp([job('wait', execute), job('quick', () => 1)], {
      maxJobs: 1,
      jobConcurrency: 1,
    });
    const first = await start('wait');
    await running(first);
    await until('it has begun', () => execute.mock.calls.length);
    const second = await start('wait');
    await expect(start('wait')).rejects.toMatchObject({ code: 'SERVER_BUSY', retryable: true });
    expect(await executor.call('jobs.cancel', { job_id: second })).toMatchObject({
      status: 'cancelled',
      attempts: 0,
    });
    await executor.call('jobs.cancel', { job_id: first });
    expect(await end(first)).toMatchObject({ status: 'cancelled', error: { code: 'EXECUTION_CANCELLED' } });

    const job_id = await start('quick');
    await end(job_id);
    expect(await executor.call('jobs.cancel', { job_id })).toMatchObject({ status: 'completed' });
    expect(execute).toHaveBeenCalledTimes(1);
  });

  test('results are kept up to a number of bytes, and the caller who holds the most loses its oldest', async () => {
    const { start, get, end } = setUp([job('text', ({ length }) => 'x'.repeat(length))], {
      maxJobBytes: 100_000,
    });
    const [ann, bob] = [user('ann'), user('bob')];
    const run = async (length, caller) => (await end(await start('text', { length }, caller), caller)).job_id;
    const [bobs, anns] = [await run(5000, bob), []];
    for (let i = 0; i < 6; i++) anns.push(await run(20_000, ann));
    const tooLarge = await run(50_000, ann);

    const dropped = { status: 'completed', attempts: 1, error: { code: 'JOB_RESULT_DROPPED' } };
    expect([await get(anns[0], ann), await get(tooLarge, ann)]).toMatchObject([dropped, dropped]);
    for (const id of anns.slice(-3)) expect((await get(id, ann)).result).toHaveLength(20_000);
    expect((await get(bobs, bob)).result).toHaveLength(5000);
  });

  test('large jobs wait up to a number of bytes, and keep no small one out', async () => {
    const options = { maxJobBytes: 100_000, maxJobs: 10, jobConcurrency: 1 };
    const { executor, start, running } = setUp([job('wait', endless)], options);
    await running(await start('wait'));
    const large = { text: 'x'.repeat(60_000) };
    const job_id = await start('wait', large);
    await expect(start('wait', large)).rejects.toMatchObject({ code: 'SERVER_BUSY' });
    await start('wait');
    await executor.call('jobs.cancel', { job_id });
    expect(await start('wait', large)).toEqual(expect.any(String));
  });

  test('a result expires', async () => {
    const execute = jest.fn();
    const { start, get } = setUp([job('quick', execute)], { jobTtlMs: 50 });
    const id = await start('quick');
    const error = await until('it has expired', () =>
      get(id).then(
        () => false,
        (thrown) => thrown,
      ),
    );
    expect(error.code).toBe('JOB_NOT_FOUND');
    expect(execute).toHaveBeenCalledTimes(1);
  });

  test('a shutdown lets a running job finish', async () => {
    let finish;
    const { executor, start, get } = setUp([job('slow', () => new Promise((resolve) => (finish = resolve)))]);
    const id = await start('slow');
    await until('it has begun', () => finish);
    const finished = executor.finishJobs(50_000);
    setTimeout(finish, 50, 'done');
    await finished;
    expect(await get(id)).toMatchObject({ status: 'completed', result: 'done' });
  });

  test('a write that outlasts the grace fails, and says why', async () => {
    const { executor, start, end, running } = setUp([job('wait', endless)]);
    const id = await start('wait');
    await running(id);
    await executor.finishJobs(10);
    expect(await end(id)).toMatchObject({
      status: 'failed',
      error: { code: 'JOB_INTERRUPTED', retryable: false },
    });
  });
}
