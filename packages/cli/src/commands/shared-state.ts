import type * as Bullmq from '@x/bullmq';
import type { GatherContext } from '../gather/module-provider';

/** The options that `--redis` gives to the executor and the server. Without it there are none. */
export function sharedState({
  settings,
  logger,
  atEnd,
}: GatherContext): Partial<Omit<Bullmq.SharedState, 'close'>> {
  const { redis: url, redisSecret: secret, redisPrefix: prefix, jobLease } = settings;
  if (!url) return {};
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loads bullmq and ioredis, so only here
  const { connectRedis } = require('@x/bullmq') as typeof Bullmq;
  const { close, ...shared } = connectRedis({
    url,
    secret,
    prefix,
    leaseMs: Math.ceil(jobLease * 1000),
    logger,
  });
  atEnd(close);
  return shared;
}
