import type { IncomingMessage } from 'node:http';
import { ModuleError } from '@x/core';

const PIN = Symbol('x-scan.pin');

interface Pin {
  method?: string;
  fail?: (error: ModuleError) => void;
}

type Pinnable = IncomingMessage & { [PIN]: Pin };

// One accessor for all requests, defined before Node sets the field: any other way makes V8 slow down the request.
const METHOD = {
  configurable: true,
  enumerable: true,
  get(this: Pinnable) {
    return this[PIN].method;
  },
  set(this: Pinnable, wanted: string) {
    const { method = '', fail } = this[PIN];
    if (!fail) this[PIN].method = wanted;
    if (!fail || wanted.toUpperCase() === method) return;
    const message = `The app took this ${method} for a ${wanted}, which is another route. The call was stopped.`;
    const error = new ModuleError('GENERAL_INVALID_INPUT', message);
    fail(error);
    throw error;
  },
};

/** Prepares a request that is about to be constructed. */
export function makePinnable(req: IncomingMessage): void {
  (req as Pinnable)[PIN] = { method: undefined, fail: undefined };
  Object.defineProperty(req, 'method', METHOD);
}

/**
 * Stops a call whose method the app's middleware changes, as it would then reach another route. Such
 * middleware may read any field, so this can't be told from the arguments.
 */
export function pinMethod(req: IncomingMessage, fail: (error: ModuleError) => void): void {
  (req as Pinnable)[PIN].fail = fail;
}
