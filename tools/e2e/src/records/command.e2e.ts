import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { Executor, Registry } from '@x/core';
import { call, connect, OLD_SDK } from '../cli/testing/sdk-clients';
import { BIN, runCommand, startCommand } from '../cli/testing/start-command';
import { writeProject } from '../loading/testing/write-project';
import { startCollector } from './testing/collector';
import { jsonLines, PARENT, TRACE, TRACEPARENT } from './testing/records';

const APP = `
  const express = require('express');
  const app = express().use(express.json());
  app.post('/login', (req, res) => res.json({ password: req.body.password, traceparent: req.get('traceparent') }));
  app.get('/loaded', (req, res) => res.json(Object.keys(require.cache)));
  app.listen(0);`;

const newApp = () => writeProject({ 'app.js': APP });
const LOGIN = { name: 'login', arguments: { password: 'tulip-4' }, _meta: { traceparent: TRACEPARENT } };

async function telemetryLoadedBy(client) {
  const files = (await call(client, 'loaded-list')).result.join('\n');
  return ['pino', 'prom-client', '@opentelemetry'].filter((name) =>
    new RegExp(`node_modules.${name}[\\\\/]`).test(files),
  );
}

/** Runs `use` with a client on stdio, which fails on any line of stdout that is not the protocol. */
async function onStdio(cwd, flags, use) {
  const args = [BIN, 'serve', 'app.js', ...flags];
  const transport = new OLD_SDK.Stdio({ command: process.execPath, args, cwd, stderr: 'pipe' });
  const stderr = text(transport.stderr);
  const client = OLD_SDK.createClient();
  client.onerror = jest.fn();
  await client.connect(transport);
  await use(client).finally(() => client.close());
  expect(client.onerror).not.toHaveBeenCalled();
  return stderr;
}

test('what is off is not loaded', async () => {
  await onStdio(newApp(), [], async (client) => expect(await telemetryLoadedBy(client)).toEqual([]));
});

test('on stdio, logs and spans go to stderr and calls to the audit log', async () => {
  const cwd = newApp();
  const flags = ['--audit-log', 'audit.jsonl', '--log-inputs', '--trace-exporter', 'stdout'];
  let seen;
  const stderr = await onStdio(cwd, flags, async (client) => {
    seen = (await client.callTool(LOGIN)).structuredContent;
    expect(await telemetryLoadedBy(client)).toEqual(['pino', '@opentelemetry']);
  });

  const [line, span] = jsonLines(stderr).filter(({ trace_id }) => trace_id === TRACE);
  const record = { module: 'login', outcome: 'ok', trace_id: TRACE, inputs: { password: '***REDACTED***' } };
  expect(line).toMatchObject({ level: 'info', msg: 'Call succeeded', ...record });
  expect(span).toMatchObject({ name: 'tools/call login', parent_span_id: PARENT });
  expect(seen).toEqual({ password: 'tulip-4', traceparent: `00-${TRACE}-${span.span_id}-01` });
  expect(jsonLines(readFileSync(join(cwd, 'audit.jsonl')))).toMatchObject([
    record,
    { module: 'loaded.list' },
  ]);
  expect(stderr).not.toContain('tulip');
});

test('over HTTP it serves /metrics, and sends its last spans when it stops', async () => {
  const collector = await startCollector();
  const flags = ['--metrics', '--metrics-buckets', '300,600', '--otlp-endpoint', collector.url];
  const env = { XSCAN_SERVICE_NAME: 'desk', OTEL_BSP_SCHEDULE_DELAY: '600000' };
  const args = ['serve', 'app.js', '-t', 'streamable-http', '--port', '0', ...flags];
  const { child, logged, ended } = startCommand(args, { cwd: newApp(), env });
  const url = new URL((await logged(/http:\/\/127\.0\.0\.1:\d+\/mcp/))[0]);
  const client = await connect(OLD_SDK, new OLD_SDK.Http(url));
  await client.callTool(LOGIN);
  const metrics = await (await fetch(new URL('/metrics', url))).text();
  expect(metrics).toContain('xscan_tool_duration_seconds_bucket{le="300",tool="login"} 1');
  expect(await telemetryLoadedBy(client)).toEqual(['prom-client', '@opentelemetry']);
  await client.close();

  expect(collector.spans).toEqual([]);
  child.kill('SIGTERM');
  expect((await ended).code).toBe(0);
  expect(collector.spans).toMatchObject([{ traceId: TRACE, service: 'desk' }, { service: 'desk' }]);
});

test.each([
  [['--audit-log', 'missing/audit.jsonl'], 1, /The audit log .*audit\.jsonl cannot be opened/],
  [['--metrics', '--metrics-buckets', '2,1'], 2, /--metrics-buckets must be rising/],
])('%j stops the start', async (flags, code, message) => {
  const ending = await runCommand(['serve', 'app.js', ...flags], { cwd: newApp() });
  expect(ending).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
});

test('a process that is killed while it writes loses no answered call, and its log goes on', async () => {
  const writer = `
    const { defineModule, Executor, Registry } = require('@x/core');
    const note = defineModule({ id: 'note', description: 'Take a note', execute: () => null });
    const executor = new Executor(new Registry([note]), { auditLog: 'audit.jsonl' });
    (async () => {
      for (let turn = 0; turn < 5000; turn++) {
        await executor.call('note', { turn, text: 'word '.repeat(700) });
        if (turn === 50) console.log('answered');
      }
    })();
    process.stdin.resume();`;
  const cwd = writeProject({ 'writer.js': writer });
  const child = spawn(process.execPath, ['writer.js'], { cwd });
  child.stdout.once('data', () => child.kill('SIGKILL'));
  const [stderr] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect(stderr).toBe('');

  const auditLog = join(cwd, 'audit.jsonl');
  const whole = readFileSync(auditLog, 'utf8').replace(/[^\n]*$/, '');
  const turns = jsonLines(whole).map(({ inputs }) => inputs.turn);
  expect(turns.length).toBeGreaterThan(50);
  expect(turns).toEqual([...turns.keys()]);
  await expect(new Executor(new Registry(), { auditLog }).call('later')).rejects.toThrow('later');
  expect(JSON.parse(readFileSync(auditLog, 'utf8').split('\n').at(-2)).module).toBe('later');
});
