import type { Logger } from '@x/core';
import type { ScanWarning } from '@x/scanner';
import { printableLine } from '../text/printable';

export function logWarning(logger: Logger, { route, message }: ScanWarning): void {
  logger.warn({}, printableLine(route ? `${route}: ${message}` : message));
}
