import { ModuleError, type WireError } from '../errors/module-error';

/** What every queue reports in place of a result that it had no room for. */
export function resultDropped(): WireError {
  const message =
    'The job has ended, but there was no room to keep its result. The maxJobBytes option sets the limit.';
  return new ModuleError('JOB_RESULT_DROPPED', message).toJSON();
}
