import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { executorOf } from '../../testing/fixtures';

const root = mkdtempSync(join(tmpdir(), 'x-scan-audit-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

export const newAuditFile = () => join(mkdtempSync(join(root, 'log-')), 'audit.jsonl');

export function recordsIn(file) {
  const lines = readFileSync(file, 'utf8').split('\n').slice(0, -1);
  return lines.map((line) => JSON.parse(line));
}

/** An executor with an audit log of its own, and a `call` that does not reject. */
export function audited(modules, options = {}) {
  const file = newAuditFile();
  const executor = executorOf(modules, { auditLog: file, ...options });
  const call = (name, inputs?, context?) => executor.call(name, inputs, context).catch((error) => error);
  return { executor, file, call, records: () => recordsIn(file) };
}
