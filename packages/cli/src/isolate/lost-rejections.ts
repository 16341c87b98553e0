import { AsyncLocalStorage } from 'node:async_hooks';
import type { AppAdapter } from '@x/scanner';

/** The rejection may be that of work on the side, such as a mail, with the answer about to come. */
const GRACE_MS = 500;

const failures = new AsyncLocalStorage<(reason: unknown) => void>();

/** The adapter, with each request that has no answer yet open to `failCurrentCall`. */
export function failingOnRejection(adapter: AppAdapter): AppAdapter {
  const dispatch: AppAdapter['dispatch'] = (request) =>
    new Promise((resolve, reject) => {
      failures.run(reject, () => adapter.dispatch(request)).then(resolve, reject);
    });
  return Object.assign(Object.create(adapter) as AppAdapter, { dispatch });
}

/**
 * Ends the call in which a rejection was left unhandled, since its answer may now never come.
 * Node reports a rejection in the asynchronous context of its promise.
 */
export function failCurrentCall(reason: unknown): void {
  const fail = failures.getStore();
  if (fail) setTimeout(fail, GRACE_MS, reason);
}
