import type { AppRequest } from '../adapter';
import type { RouteInput } from '../route-input';

/** What reading a response needs to know about the call that it answers. */
export interface RouteCall {
  request: AppRequest;
  inputs: readonly RouteInput[];
  /** Whether sending the request twice does no more than sending it once. */
  repeatable: boolean;
  /** When to stop reading a stream, on the clock of `performance.now()`. */
  stopStreamAt: number;
  /** Copies a value without the fixed headers' secrets, which an app's error may quote. */
  conceal?: (value: unknown) => unknown;
}

/** A request, with what a dispatch over the network has to know of its call when a connection fails. */
export interface RouteRequest extends AppRequest, Partial<Pick<RouteCall, 'repeatable'>> {
  /** Whether the request changes nothing. */
  readonly?: boolean;
  timeLeftMs?: () => number;
}

const UNLIMITED_CALL_MS = 300_000;
const MAX_MARGIN_MS = 2000;
// A longer delay overflows a timer, which then fires at once.
export const MAX_TIMER_MS = 2 ** 31 - 1;

/** A little ahead of the call's time limit, so that what has arrived is not lost. */
export function streamDeadline(timeLeftMs: number): number {
  // With no time limit, a stream that never ends would still have to give a result at some point.
  const limit = timeLeftMs === Infinity ? UNLIMITED_CALL_MS : Math.min(timeLeftMs, MAX_TIMER_MS);
  return performance.now() + limit - Math.min(limit / 5, MAX_MARGIN_MS);
}

export function streamTimeLeft({ stopStreamAt }: RouteCall): number {
  return Math.max(0, stopStreamAt - performance.now());
}
