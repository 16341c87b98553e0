import { callerKey } from '../limits/caller-key';
import type { Progress } from '../module/context';
import { toJsonValue } from '../schema/json/json-value';
import type { Job, JobOutcome, JobQueue, JobRunner, JobState } from './job-queue';
import { fromBytes, KeptResults, toBytes } from './kept-results';
import { resultDropped } from './result-dropped';

// Asked for in this way so that the package also loads where `node:async_hooks` is missing.
const asyncHooks = (globalThis.process as Partial<NodeJS.Process> | undefined)?.getBuiltinModule?.(
  'node:async_hooks',
);

interface Waiting {
  /** Its arguments wait apart, as bytes. */
  job: Omit<Job, 'inputs'>;
  inputs: Uint8Array;
  /** Enters the async context of the job's own caller, and not that of the job which ended before it. */
  asCaller: <T>(step: () => T) => T;
}

/** The default queue. It keeps at most `maxJobs` ended jobs too, and forgets the oldest of them first. */
export class MemoryJobQueue implements JobQueue {
  readonly #states = new Map<string, JobState>();
  readonly #waiting = new Map<string, Waiting>();
  readonly #running = new Map<string, { cancel: AbortController; ended: Promise<void> }>();
  readonly #expiries = new Map<string, ReturnType<typeof setTimeout>>();
  readonly #results = new KeptResults();
  #worker: { run: JobRunner; concurrency: number; maxBytes: number } | undefined;
  #maxJobs = Infinity;

  add(
    { inputs: given, ...job }: Job,
    { maxJobs, maxBytes = Infinity }: { maxJobs: number; maxBytes?: number },
  ): Promise<boolean> {
    this.#maxJobs = maxJobs;
    if (this.#waiting.size >= maxJobs) return Promise.resolve(false);
    const inputs = toBytes(given);
    const isLarge = (bytes: Uint8Array): boolean => bytes.length > maxBytes / maxJobs;
    if (isLarge(inputs)) {
      const large = [...this.#waiting.values()].map((each) => each.inputs).filter(isLarge);
      if (large.reduce((sum, { length }) => sum + length, inputs.length) > maxBytes)
        return Promise.resolve(false);
    }
    const { id, module, owner } = job;
    this.#states.set(id, { id, module, owner, status: 'queued', attempts: 0 });
    this.#waiting.set(id, {
      job,
      inputs,
      asCaller: asyncHooks?.AsyncLocalStorage.snapshot() ?? ((step) => step()),
    });
    this.#fillSlots();
    return Promise.resolve(true);
  }

  get(id: string): Promise<JobState | undefined> {
    const state = this.#states.get(id);
    if (!state || !this.#expiries.has(id) || !state.attempts) return Promise.resolve(state);
    return Promise.resolve({ ...state, ...(this.#results.get(id) ?? { error: resultDropped() }) });
  }

  cancel(id: string): Promise<void> {
    const waiting = this.#waiting.get(id);
    this.#waiting.delete(id);
    if (waiting) this.#end(waiting.job, 'cancelled');
    this.#running.get(id)?.cancel.abort();
    return Promise.resolve();
  }

  work(
    run: JobRunner,
    { concurrency, maxBytes = Infinity }: { concurrency: number; maxBytes?: number },
  ): { close(): Promise<void> } {
    this.#worker = { run, concurrency, maxBytes };
    this.#fillSlots();
    return {
      // No other process could run the waiting jobs, so they are worked off too.
      close: async () => {
        while (this.#running.size) await Promise.all([...this.#running.values()].map(({ ended }) => ended));
      },
    };
  }

  #fillSlots(): void {
    for (const [id, { job, inputs, asCaller }] of this.#waiting) {
      if (!this.#worker || this.#running.size >= this.#worker.concurrency) return;
      const { run, maxBytes } = this.#worker;
      const whole = { ...job, inputs: fromBytes(inputs) as Job['inputs'] };
      const cancel = new AbortController();
      this.#waiting.delete(id);
      this.#update(id, { status: 'running', attempts: 1 });
      this.#running.set(id, {
        cancel,
        ended: asCaller(() => this.#run(whole, run, cancel.signal, maxBytes)),
      });
    }
  }

  async #run(job: Job, run: JobRunner, signal: AbortSignal, maxBytes: number): Promise<void> {
    // The caller gets its answer first, even from a module that begins with a long computation.
    await new Promise((resume) => setTimeout(resume));
    const outcome = await run(job, {
      attempt: 1,
      signal,
      reportProgress: (progress) => this.#update(job.id, { progress: toJsonValue(progress) as Progress }),
    });
    this.#running.delete(job.id);
    const progress = this.#states.get(job.id)?.progress;
    this.#results.keep(job.id, callerKey(job.caller), { ...outcome, progress }, maxBytes);
    this.#end(job, outcome.status);
    this.#fillSlots();
  }

  #update(id: string, change: Partial<JobState>): void {
    const state = this.#states.get(id);
    if (state) this.#states.set(id, { ...state, ...change });
  }

  #end({ id, ttlMs }: Waiting['job'], status: JobOutcome['status']): void {
    this.#update(id, { status, progress: undefined });
    const timer = setTimeout(() => this.#forget(id), ttlMs);
    // Outside Node a timer may be a number.
    if (typeof timer === 'object') timer.unref();
    this.#expiries.set(id, timer);
    const [oldest = id] = this.#expiries.keys();
    if (this.#expiries.size > this.#maxJobs) this.#forget(oldest);
  }

  #forget(id: string): void {
    clearTimeout(this.#expiries.get(id));
    this.#expiries.delete(id);
    this.#states.delete(id);
    this.#results.drop(id);
  }
}
