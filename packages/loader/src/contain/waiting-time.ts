import { performance } from 'node:perf_hooks';

/**
 * Starts a stopwatch, in milliseconds, that runs only while the process has nothing to do.
 * An app that is slow because it compiles or computes is not mistaken for one that waits.
 */
export function waitingTime(): () => number {
  const start = performance.eventLoopUtilization().idle;
  return () => performance.eventLoopUtilization().idle - start;
}
