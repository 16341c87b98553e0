import { ModuleError } from '../errors/module-error';
import type { Logger } from '../logger';
import { redact } from '../redaction/redact';
import { redactText } from '../redaction/redact-text';
import type { Secrets } from '../redaction/secrets';

interface FailedCall {
  name: string;
  traceId: string;
  logger: Logger;
  /** Asked for only where there is a cause to log. */
  secrets: () => Secrets;
}

/** An error passes here at each layer of middleware and each nested call, and is logged at the first. */
const logged = new WeakSet<ModuleError>();

/** Makes what a call threw fit for its caller: a `ModuleError` with the trace id, whose cause is logged. */
export function toModuleError(thrown: unknown, call: FailedCall): ModuleError {
  const { name, traceId, logger } = call;
  const error =
    thrown instanceof ModuleError
      ? stamped(thrown, traceId)
      : new ModuleError('MODULE_EXECUTE_ERROR', `${name} failed. The server's log has the cause.`, {
          cause: thrown,
          traceId,
        });
  if ('cause' in error && !logged.has(error)) {
    logged.add(error);
    const secrets = call.secrets();
    const err = redact(error.cause, secrets);
    logger.error({ trace_id: traceId, module: name, err }, redactText(error.message, secrets));
  }
  return error;
}

/** One error object may be thrown in many calls, so one that has another call's trace id is copied. */
function stamped(error: ModuleError, traceId: string): ModuleError {
  if (error.traceId === traceId || (!error.traceId && Reflect.set(error, 'traceId', traceId))) return error;
  return Object.create(Object.getPrototypeOf(error) as object, {
    ...Object.getOwnPropertyDescriptors(error),
    stack: { value: error.stack },
    traceId: { value: traceId, enumerable: true },
  }) as ModuleError;
}
