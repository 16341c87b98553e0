import type { RateLimiterMemory } from 'rate-limiter-flexible';
import type { Rate } from './parse-rate';

/**
 * Where calls are counted. Copies of a server that share a store share its limit.
 *
 * @example
 * const rateLimitStore: RateLimitStore = { count: (caller, { calls, windowMs }) => quota.take(caller, calls, windowMs) };
 */
export interface RateLimitStore {
  /** Counts one call. Gives 0 where it is within the rate, or else the milliseconds until one will be. */
  count(caller: string, rate: Rate): Promise<number>;
}

/** Counts in this process. Past `maxCallers`, the one whose window began first is forgotten. */
export function memoryStore({ calls, windowMs }: Rate, maxCallers = 50_000): RateLimitStore {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded only where a rate is set
  const Limiter = require('rate-limiter-flexible/lib/RateLimiterMemory') as typeof RateLimiterMemory;
  const limiter = new Limiter({ points: calls, duration: windowMs / 1000 });
  const callers = new Set<string>();
  return {
    async count(caller) {
      // Unlike `consume`, this does not reject past the limit.
      const { consumedPoints, msBeforeNext, isFirstInDuration } = await limiter.penalty(caller);
      if (isFirstInDuration) callers.delete(caller);
      callers.add(caller);
      if (callers.size > maxCallers) {
        const [oldest = caller] = callers;
        callers.delete(oldest);
        await limiter.delete(oldest);
      }
      return consumedPoints > calls ? msBeforeNext : 0;
    },
  };
}
