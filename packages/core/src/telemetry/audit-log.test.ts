import { copyFileSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ModuleError } from '..';
import { executorOf, moduleOf, never } from '../testing/fixtures';
import { audited, newAuditFile, recordsIn } from './testing/audited';

const SAMPLE = join(__dirname, 'testing/audit-v1.jsonl');
const echo = moduleOf('echo');

test('a log of format 1 is continued in the same format', async () => {
  const auditLog = newAuditFile();
  copyFileSync(SAMPLE, auditLog);
  const missing = new ModuleError('MODULE_EXECUTE_ERROR', 'No such task.', { details: { http_status: 404 } });
  const modules = [moduleOf('auth.login'), moduleOf('tasks.get', { execute: () => Promise.reject(missing) })];
  const { executor, call } = audited(modules, { auditLog });
  const stranger = {
    traceId: '4bf92f3577b34da6a3ce929d0e0e4736',
    request: { headers: {}, address: '192.0.2.10' },
  };
  const identity = { id: 'agent-7', type: 'service', roles: ['support'], attrs: { team: 'private' } };

  await call('auth-login', { name: 'desk', password: 'tulip-4' }, { ...stranger, identity });
  await call('tasks.get', { id: 9 }, { ...stranger, identity });
  const details = { http_status: 401 };
  executor.recordRefusal(new ModuleError('UNAUTHENTICATED', 'The token has expired.', { details }), stranger);

  const kept = recordsIn(SAMPLE);
  const timing = { time: expect.stringMatching(/^\d{4}-.+\.\d{3}Z$/), duration_ms: expect.any(Number) };
  expect(recordsIn(auditLog)).toEqual([...kept, ...kept.map((record) => ({ ...record, ...timing }))]);
});

test.each([
  ['MODULE_NOT_FOUND', {}, 'nothing', {}],
  ['ACL_DENIED', { acl: { rules: [] } }, 'echo', {}],
  ['APPROVAL_DENIED', { approve: 'writes', approvalHandler: () => false }, 'echo', {}],
  ['APPROVAL_DENIED', { approve: 'writes' }, 'echo', {}],
  ['SCHEMA_VALIDATION_ERROR', {}, 'echo', 'text'],
  ['GENERAL_INVALID_INPUT', { maxInputDepth: 1 }, 'echo', { a: { b: {} } }],
])('%s is one refused line, under %j', async (code, options, module, inputs) => {
  const { call, records } = audited([echo], options);
  const { traceId } = await call(module, inputs);
  expect(records()).toMatchObject([{ module, outcome: 'refused', error: { code }, trace_id: traceId }]);
});

test('calls past a limit are refused, and one that ran out of time has failed', async () => {
  const limits = { rateLimit: '1/min', maxConcurrentCalls: 1, timeoutMs: 20 };
  const { call, records } = audited([moduleOf('hang', { execute: never })], limits);
  await Promise.all([call('hang'), call('hang')]);
  await call('hang');
  expect(records().map(({ outcome, error }) => `${outcome} ${error.code}`)).toEqual([
    'refused SERVER_BUSY',
    'error MODULE_TIMEOUT',
    'refused RATE_LIMITED',
  ]);
});

test('a module that passes on a nested refusal has run', async () => {
  const { executor, call, records } = audited([
    moduleOf('outer', { execute: (_, context) => executor.call('gone', {}, context) }),
  ]);
  const { traceId } = await call('outer');
  expect(records()).toMatchObject([
    { module: 'gone', caller_id: 'outer', outcome: 'refused', trace_id: traceId },
    { module: 'outer', caller_id: null, outcome: 'error', trace_id: traceId },
  ]);
});

test('inputs are recorded as they arrived, on one line', async () => {
  const { call, records } = audited([moduleOf('edit', { execute: (inputs) => delete inputs.text })]);
  await call('edit', { text: 'one\r\n{"two":2}' });
  expect(records()).toMatchObject([{ inputs: { text: 'one\r\n{"two":2}' } }]);
});

test('a write that was cut off at any byte costs that line alone', async () => {
  const { file, call } = audited([echo]);
  await call('echo', { text: 'é😀' });
  const line = readFileSync(file);
  for (let cut = 1; cut < line.length; cut++) {
    const before = Buffer.concat([line, line.subarray(0, cut)]);
    writeFileSync(file, before);
    await call('echo', { cut });
    const after = readFileSync(file);
    expect(after.subarray(0, before.length).equals(before)).toBe(true);
    expect(JSON.parse(after.toString().split('\n')[2]).inputs).toEqual({ cut });
  }
});

test('a rotated log starts afresh', async () => {
  const { file, call, records } = audited([echo]);
  await call('echo', { turn: 1 });
  renameSync(file, `${file}.1`);
  await call('echo', { turn: 2 });
  expect([...recordsIn(`${file}.1`), ...records()].map(({ inputs }) => inputs.turn)).toEqual([1, 2]);
});

test('a log that cannot be opened stops the start', () => {
  const auditLog = join(newAuditFile(), 'below.jsonl');
  expect(() => executorOf([], { auditLog })).toThrow(`The audit log ${auditLog} cannot be opened`);
});

test('a log that stops taking lines is reported with each lost record, and calls go on', async () => {
  const warning = jest.spyOn(process, 'emitWarning').mockImplementation();
  const { executor, file, call, records } = audited([echo]);
  rmSync(dirname(file), { recursive: true });
  expect([await call('echo', { turn: 1 }), await call('echo', { turn: 2 })]).toEqual([
    { turn: 1 },
    { turn: 2 },
  ]);
  expect(executor.logger.error.mock.calls.map(([{ record }]) => record.inputs.turn)).toEqual([1, 2]);
  expect(warning.mock.calls).toEqual([[expect.stringContaining(file), { code: 'XSCAN_AUDIT' }]]);
  warning.mockRestore();

  mkdirSync(dirname(file));
  await call('echo', { turn: 3 });
  expect(records()).toMatchObject([{ inputs: { turn: 3 } }]);
});
