import { invalidOption } from '../invalid-option';

const DEFAULT_LIMITS = {
  maxRequestBytes: 10 * 1024 * 1024,
  maxResultBytes: 100_000,
  maxUnreadBytes: 32 * 1024 * 1024,
  shutdownGraceMs: 30_000,
  maxSessions: 1000,
  maxBatchSize: 100,
  sessionIdleMs: 30 * 60_000,
};

// A longer delay overflows a timer, which then fires at once.
const HIGHEST_LIMIT = 2 ** 31 - 1;

export type Limits = typeof DEFAULT_LIMITS;

export function limitsOf(options: Partial<Limits>): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) {
    const value = options[name] ?? limits[name];
    const least = name === 'shutdownGraceMs' ? 0 : 1;
    if (typeof value !== 'number' || !(value >= least)) {
      throw invalidOption(`${name} must be a number of at least ${least}, not ${String(value)}.`);
    }
    limits[name] = Math.min(value, HIGHEST_LIMIT);
  }
  return limits;
}
