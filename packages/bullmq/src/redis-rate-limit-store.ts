import type { Rate, RateLimitStore } from '@x/core';
import { RateLimiterMemory, RateLimiterRedis } from 'rate-limiter-flexible';
import type { Connections } from './connections';
import type { Seal } from './seal';

/** Counts calls in Redis. While that is down, each copy counts by itself, so that the tools keep working. */
export function redisRateLimitStore(connections: Connections, seal: Seal, prefix: string): RateLimitStore {
  const limiters = new Map<string, RateLimiterRedis>();
  const limiterFor = ({ calls, windowMs }: Rate): RateLimiterRedis => {
    const keyPrefix = `${prefix}:rate:${calls}/${windowMs}`;
    const rate = { points: calls, duration: Math.ceil(windowMs / 1000) };
    const limiter =
      limiters.get(keyPrefix) ??
      new RateLimiterRedis({
        ...rate,
        keyPrefix,
        storeClient: connections.prompt,
        insuranceLimiter: new RateLimiterMemory(rate),
      });
    limiters.set(keyPrefix, limiter);
    return limiter;
  };
  return {
    async count(caller, rate) {
      await connections.tried;
      // Unlike `consume`, this does not reject past the limit.
      const { consumedPoints, msBeforeNext } = await connections.watch(
        limiterFor(rate).penalty(seal.digest(caller)),
      );
      return consumedPoints > rate.calls ? Math.max(msBeforeNext, 1) : 0;
    },
  };
}
