import type { Progress } from '@x/core';

interface ProgressNotification {
  method: 'notifications/progress';
  params: { progressToken: string | number; progress: number; total?: number; message?: string };
}

/** Sends a call's progress, where the client asked for it with a token. MCP lets it only rise. */
export function progressReporter(
  progressToken: string | number | undefined,
  notify: (notification: ProgressNotification) => Promise<void>,
): ((report: Progress) => void) | undefined {
  if (progressToken === undefined) return undefined;
  let highest = -Infinity;
  return ({ progress, total, message }) => {
    if (!Number.isFinite(progress) || progress <= highest) return;
    highest = progress;
    const params = { progressToken, progress, total, message };
    // It fails only where the client has gone, which is no concern of the module's.
    notify({ method: 'notifications/progress', params }).catch(() => undefined);
  };
}
