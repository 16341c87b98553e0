import type { IncomingMessage } from 'node:http';
import { ModuleError } from '@x/core';

/**
 * Stops a call whose method the app's middleware changes, as it would then reach another route. Such
 * middleware may read any field, so this can't be told from the arguments.
 */
export function pinMethod(req: IncomingMessage, fail: (error: ModuleError) => void): void {
  const { method = '' } = req;
  Object.defineProperty(req, 'method', {
    get: () => method,
    set(wanted: string) {
      if (wanted.toUpperCase() === method) return;
      const message = `The app took this ${method} for a ${wanted}, which is another route. The call was stopped.`;
      const error = new ModuleError('GENERAL_INVALID_INPUT', message);
      fail(error);
      throw error;
    },
  });
}
