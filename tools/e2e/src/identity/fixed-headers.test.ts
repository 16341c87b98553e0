import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { createLogger, Executor } from '@x/core';
import { Registry, scan, serve, tool } from '@x/hono-adapter';
import { Hono } from 'hono';
import { writeProject } from '../loading/testing/write-project';
import { quietLogger } from './testing/servers';

// Nothing here may really listen beyond this machine.
jest.mock('../../../../packages/server/src/transports/listen-on-http');

test('routes that were scanned with fixed headers are not served to strangers', async () => {
  const app = new Hono().get('/notes', (c) => c.json([]));
  const registry = new Registry(await scan(app, { headers: { authorization: 'Bearer admin' } }));
  await expect(serve(registry, { transport: 'streamable-http', host: '0.0.0.0' })).rejects.toThrow(
    /fixed headers/,
  );
});

const SECRET = 'violet/0123456789+abcdef';

/** The scan alone is given the headers, as for one of several apps. Its routes echo `said`. */
async function echoing(headers, said) {
  const refuse = (c) => c.json({ error: `Unknown key ${said}`, [said]: [encodeURIComponent(said)] }, 401);
  const app = new Hono()
    .get('/json', refuse)
    .get('/job', tool({ background: true }), refuse)
    .get('/long', (c) => c.text(`${'x'.repeat(1990)}${said}`, 403))
    .get('/crash', (c) => c.text(`Failed for ${said}`, 500))
    .get('/fine', (c) => c.json({ said }));
  const [logger, auditLog] = [quietLogger(), join(writeProject({}), 'audit.jsonl')];
  const records = { logger, auditLog, logOutputs: true, traceExporter: 'in_memory' };
  const executor = new Executor(new Registry(await scan(app, { headers })), records);
  const failure = (id) => executor.call(id).catch((error) => error.toJSON());
  const logged = () => Object.values(logger).map(({ mock }) => mock.calls);
  return { executor, failure, records: () => [logged(), readFileSync(auditLog, 'utf8'), executor.spans] };
}

test.each([
  { 'X-Admin-Key': SECRET },
  { 'X-Pass': `Key ${SECRET}` },
  { Cookie: `theme=dark; who=${SECRET}` },
  { Authorization: `Basic ${btoa(`admin:${SECRET}`)}` },
])('%j is in no error, job, record or module, though the app echoes it', async (headers) => {
  const { executor, failure, records } = await echoing(headers, SECRET);
  const errors = await Promise.all(['json.list', 'long.list', 'crash.list'].map(failure));
  const { job_id } = await executor.call('job.list');
  const job = await executor.call('jobs.get', { job_id, wait_seconds: 30 });
  expect(await executor.call('fine.list')).toEqual({ said: SECRET });
  await executor.finishJobs();

  expect(errors.map(({ details }) => details.http_status)).toEqual([401, 403, 500]);
  for (const each of [errors[0], job, ...records()]) {
    expect(JSON.stringify(each)).toContain('Unknown key ***REDACTED***');
  }
  const all = [errors, job, records(), executor.registry.list()];
  expect(inspect(all, { depth: null, maxStringLength: null })).not.toContain('violet');
});

test.each([
  ['a right guess at the start of a secret', SECRET, SECRET.slice(0, -1)],
  ['a value too short to be a secret', '2', '2'],
])('an error still shows its caller %s', async (_, value, said) => {
  const { failure } = await echoing({ 'X-Fixed': value }, said);
  expect((await failure('json.list')).message).toContain(`Unknown key ${said}`);
});

test('a logger that is given the fixed headers keeps them out of every line', () => {
  const written = jest.spyOn(console, 'error').mockImplementation(() => undefined);
  createLogger({ headers: { 'X-Admin-Key': SECRET } }).warn({ sent: SECRET }, `Sent ${SECRET}`);
  expect(written.mock.calls).toEqual([
    ['%s', 'x-scan warning: Sent ***REDACTED***', '{"sent":"***REDACTED***"}'],
  ]);
  written.mockRestore();
});
