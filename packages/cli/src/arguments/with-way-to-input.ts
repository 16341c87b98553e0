import { UsageError } from '../cli-error';
import type { CallRequest } from './split-call';

/** A flag of ours that is refused after a module's name may have been meant for the module. */
export function withWayToInput(error: unknown, call: CallRequest | undefined): unknown {
  if (!call || !(error instanceof UsageError)) return error;
  const flag = call.taken.find((each) => each.startsWith('--') && error.message.startsWith(each));
  if (!flag) return error;
  return new UsageError(`${error.message}\nTo give ${flag} to ${call.name} as an input, put it after --.`);
}
