import { ModuleError } from '../errors/module-error';
import type { Context } from '../module/context';
import { callerKey } from './caller-key';
import { Deadline } from './deadline';
import { limitOf } from './limit-of';
import { parseRate, type Rate } from './parse-rate';
import { memoryStore, type RateLimitStore } from './rate-limit-store';

const STORE_TIMEOUT_MS = 5000;

export interface AdmissionOptions {
  /** How many calls may be in flight, nested ones aside. The default is 1,000; 0 is no limit. */
  maxConcurrentCalls?: number;
  /** How often one caller may call, such as `100/min`. The default is no limit. */
  rateLimit?: string;
  /** Where `rateLimit` counts. The default is this process's memory. */
  rateLimitStore?: RateLimitStore;
}

/** Lets calls from outside in, as far as the limits allow. One past a limit is refused, not queued. */
export class Admission {
  readonly maxCalls: number;
  readonly #quota: { rate: Rate; store: RateLimitStore } | undefined;
  #inFlight = 0;

  constructor({ maxConcurrentCalls = 1000, rateLimit, rateLimitStore }: AdmissionOptions) {
    this.maxCalls = limitOf('maxConcurrentCalls', maxConcurrentCalls) || Infinity;
    const rate = rateLimit === undefined ? undefined : parseRate(rateLimit);
    this.#quota = rate && { rate, store: rateLimitStore ?? memoryStore(rate) };
  }

  async admit<T>(context: Context, run: () => Promise<T>): Promise<T> {
    if (this.#inFlight >= this.maxCalls) {
      throw new ModuleError('SERVER_BUSY', `The limit of ${this.maxCalls} calls at once is reached.`, {
        details: { max_concurrent_calls: this.maxCalls },
      });
    }
    this.#inFlight++;
    try {
      if (this.#quota) await countCall(context, this.#quota.rate, this.#quota.store);
      return await run();
    } finally {
      this.#inFlight--;
    }
  }
}

async function countCall(context: Context, rate: Rate, store: RateLimitStore): Promise<void> {
  const deadline = new Deadline('The rate limit store', STORE_TIMEOUT_MS, undefined);
  const waitMs = await deadline
    .run(() => store.count(callerKey(context), rate))
    .catch((cause: unknown) => {
      const message = 'The call did not run, since its rate limit could not be checked.';
      throw new ModuleError('GENERAL_INTERNAL_ERROR', message, { cause });
    })
    .finally(() => deadline.release());
  if (waitMs === 0) return;
  throw new ModuleError(
    'RATE_LIMITED',
    `The limit of ${rate.calls} calls in ${rate.windowMs / 1000} s is reached. ` +
      `Try again in ${Math.ceil(waitMs / 1000)} s.`,
    { details: { retry_after_ms: waitMs } },
  );
}
