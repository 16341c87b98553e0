import { ModuleError } from '@x/core';

/** Runs a write. If its call is stopped meanwhile, nobody knows whether it took effect, so it is not to be retried. */
export async function forbidRetryIfStopped<T>(signal: AbortSignal, write: () => Promise<T>): Promise<T> {
  // The caller is given the signal's reason at once, without waiting for what the write throws.
  const forbid = (): void => {
    if (signal.reason instanceof ModuleError) signal.reason.retryable = false;
  };
  signal.addEventListener('abort', forbid);
  try {
    return await write();
  } finally {
    signal.removeEventListener('abort', forbid);
  }
}
