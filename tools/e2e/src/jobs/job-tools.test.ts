import { defineModule, Executor, Registry, toOpenaiTools } from '@x/core';
import { serve } from '@x/server';
import { z } from 'zod';
import { call, connect, NEW_SDK, OLD_SDK } from '../cli/testing/sdk-clients';
import { silent } from './testing/test-redis';

const moduleOf = (id, more = {}) => defineModule({ id, description: id, execute: () => ({ id }), ...more });
const report = moduleOf('reports.build', {
  background: true,
  tags: ['reports'],
  outputSchema: z.object({ id: z.string() }),
});
const idsOf = (executor, options?) => executor.list(options).map(({ id }) => id);
const WITH_JOBS = ['jobs.cancel', 'jobs.get', 'reports.build'];

test('the job tools come and go with the background modules', () => {
  const registry = new Registry([moduleOf('ping')]);
  const executor = new Executor(registry);
  const changes = [];
  registry.onChange((change) => changes.push(change));
  expect(idsOf(executor)).toEqual(['ping']);
  registry.register(report);
  expect(toOpenaiTools(registry).map((tool) => tool.function.name)).toContain('jobs-get');
  registry.unregister(report.id);
  expect(idsOf(executor)).toEqual(['ping']);
  const ids = ['reports.build', 'jobs.get', 'jobs.cancel'];
  expect(changes).toEqual([
    { added: ids, removed: [] },
    { added: [], removed: ids },
  ]);
});

test("an app's own jobs.get keeps its name", async () => {
  const registry = new Registry([report]);
  const executor = new Executor(registry);
  registry.register(moduleOf('jobs.get'));
  expect(await executor.call('jobs.get')).toEqual({ id: 'jobs.get' });
  const { job_id, next } = await executor.call('reports.build');
  expect(next).toContain('x_scan-jobs-get');
  expect(await executor.call('x_scan.jobs.get', { job_id, wait_seconds: 50 })).toMatchObject({
    status: 'completed',
  });
});

test('they pass a filter where a background module does', () => {
  const executor = new Executor(new Registry([report, moduleOf('ping')]));
  expect(idsOf(executor, { filter: { tags: ['reports'] } })).toEqual(WITH_JOBS);
  expect(idsOf(executor, { filter: { prefix: 'reports' } })).toEqual(WITH_JOBS);
  expect(idsOf(executor, { filter: { prefix: 'ping' } })).toEqual(['ping']);
});

test('they are offered to who may start a job, unless a rule denies them', async () => {
  const rules = [
    { callers: ['*'], targets: ['jobs.cancel'], effect: 'deny' },
    { callers: ['*'], targets: ['reports.*'], effect: 'allow', conditions: { roles: ['analyst'] } },
  ];
  const executor = new Executor(new Registry([report]), { acl: { rules } });
  const identity = { id: 'ada', type: 'user', roles: ['analyst'], attrs: {} };
  expect(idsOf(executor)).toEqual([]);
  expect(idsOf(executor, { identity })).toEqual(['jobs.get', 'reports.build']);
  await expect(executor.call('jobs.cancel', { job_id: 'x' }, { identity })).rejects.toMatchObject({
    code: 'ACL_DENIED',
  });
});

test('a module that calls a background one gets its output', async () => {
  const outer = moduleOf('outer', { execute: (_inputs, { executor }) => executor.call('reports.build') });
  expect(await new Executor(new Registry([report, outer])).call('outer')).toEqual({ id: 'reports.build' });
});

test.each([
  ['an older client', OLD_SDK, {}, ['jobs-cancel', 'jobs-get', 'reports-build']],
  ['tool search', NEW_SDK, { toolSearch: true }, ['search_tools', 'call_tool', 'jobs-cancel', 'jobs-get']],
])('a job is followed over MCP, with %s', async (_name, sdk, options, listed) => {
  const server = await serve(new Registry([report]), {
    transport: 'streamable-http',
    port: 0,
    logger: silent,
    ...options,
  });
  const client = await connect(sdk, new sdk.Http(new URL(server.url)));
  try {
    expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(listed);
    const { job_id } = await call(client, 'reports-build');
    expect(await call(client, 'jobs-get', { job_id, wait_seconds: 50 })).toMatchObject({
      result: { id: 'reports.build' },
    });
  } finally {
    await client.close();
    await server.close();
  }
});

test('a server that closes works off its jobs', async () => {
  const execute = jest.fn(() => new Promise((resume) => setTimeout(resume, 20)));
  const executor = new Executor(new Registry([moduleOf('slow', { background: true, execute })]), {
    jobConcurrency: 1,
  });
  const server = await serve(executor, { transport: 'streamable-http', port: 0, logger: silent });
  const [, { job_id }] = [await executor.call('slow'), await executor.call('slow')];
  await server.close();
  expect(await executor.call('jobs.get', { job_id })).toMatchObject({ status: 'completed' });
});
