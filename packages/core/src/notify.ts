import type { Logger } from './logger';

/** Calls someone who only wants to be told. If that throws or rejects, it is logged and nothing more. */
export function notify(listener: () => unknown, logger: Logger, who: string): void {
  new Promise((resolve) => resolve(listener())).catch((err: unknown) =>
    logger.warn({ err }, `${who} failed.`),
  );
}
