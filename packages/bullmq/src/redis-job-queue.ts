import { ModuleError } from '@x/core';
import type { Job, JobQueue, JobRunner, JobState } from '@x/core/internal';
import { Queue } from 'bullmq';
import { ledgerKey, QUEUE_NAME, stateKey, type JobPlace } from './job-place';
import { CANCEL, RESERVE } from './job-scripts';
import { RedisWorker } from './redis-worker';
import { newState, readState, writeCall, type StoredCall, type StoredState } from './stored-job';

/** BullMQ only delivers, as often as it takes. The job's hash decides whether a delivery leads to a run. */
const DELIVERY = {
  attempts: 1_000_000,
  backoff: { type: 'fixed', delay: 500 },
  stackTraceLimit: 1,
  removeOnComplete: true,
  removeOnFail: true,
};

/** Jobs on BullMQ, with the state of each in a hash beside it. */
export class RedisJobQueue implements JobQueue {
  readonly #workers = new Set<RedisWorker>();
  #bull: Queue<StoredCall> | undefined;

  constructor(private readonly place: JobPlace) {}

  add(job: Job, { maxJobs, maxBytes = Infinity }: { maxJobs: number; maxBytes?: number }): Promise<boolean> {
    const call = writeCall(job, this.place.seal);
    const key = stateKey(this.place, job.id);
    return this.place.connections.ask(async (redis) => {
      if ((await this.#queue.getWaitingCount()) >= maxJobs) return false;
      await redis.hset(key, newState(job));
      const bytes = call.sealed.length;
      const isLarge = bytes > maxBytes / maxJobs;
      if (isLarge && !(await redis.eval(RESERVE, 2, key, ledgerKey(this.place), bytes, maxBytes)))
        return false;
      await this.#queue
        .add(job.module, call, { ...DELIVERY, jobId: job.id })
        .catch(async (cause: unknown) => {
          // The job may be in the queue although no reply came. Once it is cancelled, it is sure not to run.
          const isWithdrawn = await redis.eval(CANCEL, 1, key).then(Boolean, () => false);
          throw isWithdrawn || job.repeatable ? cause : perhapsQueued(job, cause);
        });
      return true;
    });
  }

  async get(id: string): Promise<JobState | undefined> {
    const stored = await this.place.connections.ask((redis) => redis.hgetall(stateKey(this.place, id)));
    return stored.status ? readState(id, stored as StoredState, this.place.seal) : undefined;
  }

  cancel(id: string): Promise<void> {
    return this.place.connections.ask(async (redis) => {
      if (await redis.eval(CANCEL, 1, stateKey(this.place, id))) await this.#queue.remove(id);
    });
  }

  work(
    run: JobRunner,
    { concurrency, maxBytes = Number.MAX_SAFE_INTEGER }: { concurrency: number; maxBytes?: number },
  ): RedisWorker {
    const worker = new RedisWorker(this.place, run, concurrency, maxBytes);
    this.#workers.add(worker);
    return worker;
  }

  async close(): Promise<void> {
    for (const worker of this.#workers) worker.abandon();
    await this.#bull?.close();
  }

  /** Made at its first use, when Redis is up, and with no handshake that an outage could fail for good. */
  get #queue(): Queue<StoredCall> {
    const { connections, prefix } = this.place;
    return (this.#bull ??= new Queue<StoredCall>(QUEUE_NAME, {
      connection: connections.prompt,
      prefix,
      skipVersionCheck: true,
      skipWaitingForReady: true,
    }).on('error', connections.logError));
  }
}

function perhapsQueued({ id }: Job, cause: unknown): ModuleError {
  return new ModuleError(
    'STORE_UNAVAILABLE',
    'Redis was lost while the job was being queued, so it may run.',
    {
      details: { job_id: id },
      retryable: false,
      aiGuidance: 'Cancel details.job_id once the job tools answer. Call again only if it had no attempts.',
      cause,
    },
  );
}
