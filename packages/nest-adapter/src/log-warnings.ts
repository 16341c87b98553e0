import type { Logger } from '@x/core';
import type { ScanWarning } from '@x/scanner';

/** Where warnings go when the user gives no `onWarning`. */
export function logWarnings(logger: Logger): (warning: ScanWarning) => void {
  return ({ route, message }) => logger.warn({}, route ? `${route}: ${message}` : message);
}
