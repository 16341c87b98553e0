import type { LogOptions } from '../log-options';
import type { Logger } from '../logger';
import { notify } from '../notify';
import { withoutUndefined } from '../records';
import type { RecordSink } from './record-calls';

const MESSAGES = { ok: 'Call succeeded', refused: 'Call refused', error: 'Call failed' };

/** Logs one line for each call. */
export function callLog(logger: Logger, { logInputs, logOutputs }: LogOptions): RecordSink {
  return (record, output) => {
    const fields = withoutUndefined({
      ...record,
      // A logger adds its own.
      time: undefined,
      inputs: logInputs ? record.inputs : undefined,
      output: logOutputs ? output() : undefined,
    });
    const level = record.outcome === 'ok' ? 'info' : 'warn';
    notify(() => logger[level](fields, MESSAGES[record.outcome]), logger, 'Logging a call');
  };
}
