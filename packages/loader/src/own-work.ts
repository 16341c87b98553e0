/** Hears what x-scan has begun to do, and with no argument that it is done. */
type Watcher = (task?: string) => void;

let depth = 0;
let spentMs = 0;
let watcher: Watcher | undefined;

/**
 * Runs synchronous work of x-scan's own, such as compiling, in the midst of an app's start-up. The seal does not
 * apply to it, and its time does not count against the app's limit.
 *
 * @param task What to show as progress, such as `Compiling src/main.ts`.
 */
export function ownWork<Result>(work: () => Result, task?: string): Result {
  const isOutermost = depth++ === 0;
  const isShown = isOutermost && task !== undefined;
  const start = performance.now();
  if (isShown) watcher?.(task);
  try {
    return work();
  } finally {
    depth--;
    if (isOutermost) spentMs += performance.now() - start;
    if (isShown) watcher?.();
  }
}

export const isOwnWork = (): boolean => depth > 0;

/** A clock, in milliseconds, that stands still during x-scan's own work. */
export const appTime = (): number => performance.now() - spentMs;

export function watchOwnWork(listener: Watcher): void {
  watcher = listener;
}
