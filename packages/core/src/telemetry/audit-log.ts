import { appendFileSync, closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { resolve } from 'node:path';
import { ModuleError } from '../errors/module-error';
import type { Logger } from '../logger';
import { notify } from '../notify';
import type { RecordSink } from './record-calls';

const FORMAT_VERSION = 1;
const OWNER_ONLY = 0o600;

/** Appends each record to a file. It throws at once where the file cannot be opened. */
export function auditLog(file: string, logger: Logger): RecordSink {
  const path = resolve(file);
  try {
    closeSync(open(path));
  } catch (error) {
    const message = `The audit log ${path} cannot be opened: ${(error as Error).message}`;
    throw new ModuleError('CONFIG_INVALID', message);
  }

  let isFailing = false;
  return (call) => {
    const record = { version: FORMAT_VERSION, ...call };
    try {
      appendLine(path, JSON.stringify(record));
      isFailing = false;
    } catch (err) {
      const message = `The audit log ${path} cannot be written`;
      const report = () => logger.error({ err, record }, `${message}. This record is missing from it.`);
      notify(report, logger, 'Reporting a lost audit record');
      // No log level silences this.
      if (!isFailing) process.emitWarning(`${message}: ${(err as Error).message}`, { code: 'XSCAN_AUDIT' });
      isFailing = true;
    }
  };
}

const open = (path: string): number => openSync(path, 'a+', OWNER_ONLY);

/**
 * One unbuffered append, so that a kill loses no answered call and processes don't mix their lines.
 * The file is opened each time, so that it can be rotated.
 */
function appendLine(path: string, line: string): void {
  const descriptor = open(path);
  try {
    appendFileSync(descriptor, `${endsMidLine(descriptor) ? '\n' : ''}${line}\n`);
  } finally {
    closeSync(descriptor);
  }
}

function endsMidLine(descriptor: number): boolean {
  const stats = fstatSync(descriptor);
  if (!stats.isFile() || !stats.size) return false;
  const last = Buffer.alloc(1);
  return readSync(descriptor, last, 0, 1, stats.size - 1) === 1 && last.toString() !== '\n';
}
