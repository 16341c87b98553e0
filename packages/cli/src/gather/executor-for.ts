import { Executor, type ExecutorOptions, type Registry } from '@x/core';
import type { GatherContext } from './module-provider';

/** The one executor of a job. Where nothing is called, no setting for calls applies unless it is passed. */
export function executorFor(
  registry: Registry,
  { settings, purpose, logger }: GatherContext,
  options: ExecutorOptions,
): Executor {
  if (purpose === 'scan') return new Executor(registry, { logger, ...options });
  const timeoutMs = Math.ceil(settings.timeout * 1000);
  const jobTimes = {
    jobTimeoutMs: Math.ceil(settings.jobTimeout * 1000),
    jobTtlMs: Math.ceil(settings.jobTtl * 1000),
  };
  return new Executor(registry, { ...settings, ...jobTimes, logger, timeoutMs, ...options });
}
