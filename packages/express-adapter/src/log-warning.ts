import type { Logger } from '@x/core';
import type { ScanWarning } from '@x/scanner';

export function logWarning(logger: Logger, { route, message }: ScanWarning): void {
  logger.warn({}, route ? `${route}: ${message}` : message);
}
