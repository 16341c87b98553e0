import { ModuleError } from '../errors/module-error';

/** So many calls in so much time. */
export interface Rate {
  calls: number;
  windowMs: number;
}

const DAY_MS = 86_400_000;

/** A timer holds no more. */
const LONGEST_WINDOW_MS = 24 * DAY_MS;

const UNITS: readonly [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(d|days?)$/, DAY_MS],
];

/** Reads a rate such as `100/min` or `20/10s`. */
export function parseRate(text: string): Rate {
  const [, calls = '', count, unit = ''] = /^(\d+) ?\/ ?(\d+)? ?([a-z]+)$/i.exec(text) ?? [];
  const unitMs = UNITS.find(([spelling]) => spelling.test(unit.toLowerCase()))?.[1] ?? 0;
  const rate = { calls: Number(calls), windowMs: Number(count ?? 1) * unitMs };
  if (rate.calls && rate.windowMs && rate.windowMs <= LONGEST_WINDOW_MS) return rate;
  throw new ModuleError(
    'CONFIG_INVALID',
    `rateLimit must be calls per time of up to 24 days, such as 100/min or 20/10s, not ${JSON.stringify(text)}.`,
  );
}
