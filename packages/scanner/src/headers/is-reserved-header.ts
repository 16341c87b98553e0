import type { ScanOptions } from '../scan-options';
import { FRAMING, IDENTITY, REROUTING } from './header-kinds';

/**
 * Whether no argument may set a header: it says who or where the caller is, frames or reroutes the message,
 * or is one that the options take from elsewhere.
 */
export function isReservedHeader(name: string, { headers = {}, forwardHeaders = [] }: ScanOptions): boolean {
  const lowerCase = name.toLowerCase();
  return (
    [...IDENTITY, ...Object.keys(headers), ...forwardHeaders].some(
      (each) => each.toLowerCase() === lowerCase,
    ) ||
    FRAMING.test(lowerCase) ||
    REROUTING.test(lowerCase)
  );
}
