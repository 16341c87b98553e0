import type { Incoming } from '../http/exchange';
import { lastSegments } from '../http/route-finder';

/** The tool that a path names, `fromEnd` segments before its end: 1 in `/tools/<name>`, 2 with `/call`. */
export function toolNameIn(incoming: Incoming, fromEnd: number): string {
  const [segment = ''] = lastSegments(incoming, fromEnd);
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
