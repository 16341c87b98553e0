import type { Logger } from '@x/core';
import type { ScanWarning } from '@x/scanner';
import { printableLine } from '../text/printable';

export function logWarning(logger: Logger, { route, message }: ScanWarning): void {
  // Further lines are indented, so that the app's text cannot pass for a line of ours.
  const lines = route ? [`${route}: ${message}`] : message.split('\n');
  logger.warn({}, lines.map(printableLine).join('\n  '));
}
