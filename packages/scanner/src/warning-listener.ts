import { createLogger } from '@x/core';
import type { ScanWarning } from './adapter';
import type { ScanOptions } from './scan-options';

/**
 * Where the user wants warnings to go: to their `onWarning`, or else to the log.
 *
 * @example
 * scanApp(createAdapter(app), { ...options, onWarning: warningListener(options) });
 */
export function warningListener(options: ScanOptions): (warning: ScanWarning) => void {
  if (options.onWarning) return options.onWarning;
  const logger = options.logger ?? createLogger(options);
  return ({ route, message }) => logger.warn({}, route ? `${route}: ${message}` : message);
}
