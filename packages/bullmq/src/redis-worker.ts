import { setTimeout as sleep } from 'node:timers/promises';
import type { ModuleError, Progress } from '@x/core';
import { callerKey, resultDropped, type Job, type JobOutcome, type JobRunner } from '@x/core/internal';
import { Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { ledgerKey, QUEUE_NAME, stateKey, type JobPlace } from './job-place';
import { BEAT, CLAIM, KEEP_OUTCOME, SETTLE } from './job-scripts';
import { readCall, type StoredCall } from './stored-job';

/** How often a running job reports its progress and looks for a cancellation. */
const BEAT_MS = 250;

/** Runs the jobs that BullMQ delivers. Its writes wait out an outage, so a job that ends during one keeps its result. */
export class RedisWorker {
  readonly #redis: Redis;
  readonly #bull: Worker<StoredCall>;
  readonly #running = new Set<Promise<void>>();
  readonly #closing = new AbortController();

  constructor(
    private readonly place: JobPlace,
    private readonly run: JobRunner,
    concurrency: number,
    private readonly maxBytes: number,
  ) {
    const { connections, prefix, leaseMs } = place;
    this.#redis = connections.open();
    this.#bull = new Worker<StoredCall>(
      QUEUE_NAME,
      ({ id = '', data }) => this.#track(this.#process(id, data)),
      {
        connection: this.#redis,
        prefix,
        concurrency,
        lockDuration: leaseMs,
        stalledInterval: Math.ceil(leaseMs / 3),
        maxStalledCount: Number.MAX_SAFE_INTEGER,
        runRetryDelay: 500,
      },
    ).on('error', connections.logError);
  }

  async close(): Promise<void> {
    this.#closing.abort();
    const closed = this.#bull.close().catch(this.place.connections.logError);
    await Promise.allSettled(this.#running);
    // BullMQ would wait for Redis to come back, although nothing is left to save.
    if (this.#redis.status === 'ready') await closed;
  }

  /** Lets go of Redis at once. A job that still runs counts as interrupted. */
  abandon(): void {
    this.#closing.abort();
    this.#bull.close(true).catch(() => undefined);
    this.#bull.disconnect().catch(() => undefined);
  }

  #track(work: Promise<void>): Promise<void> {
    this.#running.add(work);
    return work.finally(() => this.#running.delete(work));
  }

  /** A throw has BullMQ deliver the job again. */
  async #process(id: string, call: StoredCall): Promise<void> {
    const { seal } = this.place;
    const attempt = await this.#claim(id);
    if (!attempt) return;
    const settle = (...fields: string[]) => this.#eval(SETTLE, id, attempt, ...fields);
    let job: Job;
    try {
      job = readCall(id, call, seal);
    } catch (error) {
      this.place.connections.logError(error as ModuleError);
      await settle('failed', 'fault', JSON.stringify(error));
      return;
    }
    const outcome = await this.#runBeating(job, attempt);
    if (outcome.mayRunAgain) {
      await settle('queued');
      throw new Error('The worker shut down.');
    }
    const sealed = seal.close(outcome, `${id}:outcome`);
    const holder = seal.digest(callerKey(job.caller));
    const dropped = JSON.stringify(resultDropped());
    await this.#eval(KEEP_OUTCOME, id, attempt, outcome.status, sealed, holder, this.maxBytes, dropped);
  }

  /** BullMQ also delivers a job whose worker merely lost Redis for a while. That one beats again, and keeps it. */
  async #claim(id: string): Promise<number | undefined> {
    for (let beats = ''; ;) {
      this.#closing.signal.throwIfAborted();
      const [verdict, value = ''] = (await this.#eval(CLAIM, id, beats)) as string[];
      if (verdict !== 'busy') return verdict === 'taken' ? Number(value) : undefined;
      beats = value;
      await sleep(Math.max(this.place.leaseMs / 2, 4 * BEAT_MS), undefined, { signal: this.#closing.signal });
    }
  }

  async #runBeating(job: Job, attempt: number): Promise<JobOutcome> {
    const cancel = new AbortController();
    let unsent: Progress | undefined;
    const beat = async (): Promise<void> => {
      const progress = unsent ? this.place.seal.close(unsent, `${job.id}:progress`) : '';
      unsent = undefined;
      if (await this.#eval(BEAT, job.id, attempt, progress)) cancel.abort();
    };
    const timer = setInterval(() => {
      if (this.#redis.status === 'ready') beat().catch(this.place.connections.logError);
    }, BEAT_MS);
    const reportProgress = (progress: Progress): void => void (unsent = progress);
    const outcome = await this.run(job, { attempt, signal: cancel.signal, reportProgress });
    clearInterval(timer);
    await beat().catch(this.place.connections.logError);
    return outcome;
  }

  #eval(script: string, id: string, ...values: (string | number)[]): Promise<unknown> {
    return this.#redis.eval(script, 2, stateKey(this.place, id), ledgerKey(this.place), ...values);
  }
}
