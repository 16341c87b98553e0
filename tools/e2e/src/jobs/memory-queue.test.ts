import { AsyncLocalStorage } from 'node:async_hooks';
import { defineModule, Executor, Registry } from '@x/core';
import { jobContract } from './testing/job-contract';

jobContract(() => undefined);

test("a job runs in its own caller's async context, and old results make room for new ones", async () => {
  const tenant = new AsyncLocalStorage();
  const who = defineModule({
    id: 'who',
    description: 'Who',
    background: true,
    execute: () => tenant.getStore(),
  });
  const executor = new Executor(new Registry([who]), { jobConcurrency: 1, maxJobs: 2 });
  const jobs = [];
  for (const name of ['a', 'b', 'c']) jobs.push(await tenant.run(name, () => executor.call('who')));
  await executor.finishJobs();
  const results = jobs.map(({ job_id }) =>
    executor.call('jobs.get', { job_id }).then(
      ({ result }) => result,
      ({ code }) => code,
    ),
  );
  expect(await Promise.all(results)).toEqual(['JOB_NOT_FOUND', 'b', 'c']);
});
