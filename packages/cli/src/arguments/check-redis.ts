import { UsageError } from '../cli-error';
import type { Settings } from '../settings/settings';
import type { CommandName } from './commands';

/** Refuses, before any app is loaded, a command that could not use Redis as it is set. */
export function checkRedis(command: CommandName, { redis, redisSecret }: Settings): void {
  if (command === 'worker' && !redis) {
    throw new UsageError('A worker takes its jobs from Redis. Name it with --redis <url>, or XSCAN_REDIS.');
  }
  if ((command === 'worker' || command === 'serve') && redis && !redisSecret) {
    throw new UsageError(
      "--redis needs a secret, with which callers' credentials are encrypted there.\n" +
        'Set XSCAN_REDIS_SECRET, the same for every server and worker. Make one with: openssl rand -base64 32',
    );
  }
}
