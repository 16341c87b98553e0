import { ModuleError } from '../errors/module-error';

// A longer delay overflows the timer, which then fires at once.
const MAX_TIMER_MS = 2 ** 31 - 1;

interface Deadline {
  id: string;
  /** 0 is no limit. */
  timeoutMs: number;
  /** Aborted here, to tell the work to stop. */
  controller: AbortController;
  callerSignal: AbortSignal | undefined;
}

/** Settles as the work does, or as soon as time runs out or the caller cancels, even if the work goes on. */
export function withDeadline<T>(deadline: Deadline, work: () => Promise<T>): Promise<T> {
  const { id, timeoutMs, controller, callerSignal } = deadline;
  return new Promise((resolve, reject) => {
    const release = (): void => {
      clearTimeout(timer);
      callerSignal?.removeEventListener('abort', cancel);
    };
    const stop = (error: ModuleError): void => {
      release();
      reject(error);
      controller.abort(error);
    };
    const cancel = (): void => stop(cancellation(id, callerSignal?.reason));
    const expire = (): void =>
      stop(
        new ModuleError('MODULE_TIMEOUT', `${id} did not finish within ${timeoutMs / 1000} s.`, {
          details: { timeout_ms: timeoutMs },
        }),
      );
    const timer = timeoutMs > 0 ? setTimeout(expire, Math.min(timeoutMs, MAX_TIMER_MS)) : undefined;

    if (callerSignal?.aborted) return cancel();
    callerSignal?.addEventListener('abort', cancel);
    work().finally(release).then(resolve, reject);
  });
}

/** A nested call ends for the same reason as the call around it. */
function cancellation(id: string, reason: unknown): ModuleError {
  return reason instanceof ModuleError
    ? reason
    : new ModuleError('EXECUTION_CANCELLED', `${id} was cancelled.`);
}
