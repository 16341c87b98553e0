import { ModuleError } from '../errors/module-error';
import { limitOf } from '../limits/limit-of';
import type { Context } from '../module/context';
import { isJobTool } from '../module/is-job-tool';
import type { Inputs, Module } from '../module/module';
import { toolNameOf } from '../module/module-id';
import { ModuleResult } from '../module/module-result';
import type { Registry } from '../module/registry';
import { jobOwner } from './job-owner';
import type { Job, JobQueue, JobState } from './job-queue';
import { jobReport } from './job-report';
import { jobToolsFor, waitMsOf } from './job-tools';
import { JobWorker, type RunAsCall } from './job-worker';
import { MemoryJobQueue } from './memory-job-queue';

const HOUR_MS = 3_600_000;
/** A timer holds no more. */
const LONGEST_TTL_MS = 2 ** 31 - 1;
const CANCEL_WAIT_MS = 5000;
const LONGEST_POLL_MS = 250;

export interface JobOptions {
  /** Where background jobs wait. The default is this process's memory, and then it runs them too. */
  jobQueue?: JobQueue;
  /** The time limit of a job whose module has none of its own. The default is an hour; 0 is no limit. */
  jobTimeoutMs?: number;
  /** How long a job can still be asked for after its end. The default is an hour. */
  jobTtlMs?: number;
  /** How many jobs may wait. The default is 1,000. */
  maxJobs?: number;
  /** How many bytes of results are kept, and how many of arguments may wait. The default is 128 MiB. */
  maxJobBytes?: number;
  /** How many jobs this process runs at once. The default is 10. */
  jobConcurrency?: number;
}

/** The background jobs of one executor: it accepts them, answers for them, and may run them. */
export class Jobs {
  readonly timeoutMs: number;
  readonly #queue: JobQueue;
  readonly #limits: Record<'ttlMs' | 'maxJobs' | 'maxBytes' | 'concurrency', number>;
  #worker: JobWorker | undefined;
  #shutdowns = 0;

  constructor(
    private readonly registry: Registry,
    options: JobOptions,
    private readonly runAsCall: RunAsCall,
  ) {
    this.#queue = options.jobQueue ?? new MemoryJobQueue();
    this.timeoutMs = limitOf('jobTimeoutMs', options.jobTimeoutMs ?? HOUR_MS);
    this.#limits = {
      ttlMs: Math.min(countOf('jobTtlMs', options.jobTtlMs ?? HOUR_MS), LONGEST_TTL_MS),
      maxJobs: countOf('maxJobs', options.maxJobs ?? 1000),
      maxBytes: countOf('maxJobBytes', options.maxJobBytes ?? 128 * 1024 * 1024),
      concurrency: countOf('jobConcurrency', options.jobConcurrency ?? 10),
    };
    registry.derive(jobToolsFor);
  }

  /** Queues a call that has passed its checks, and gives what its caller is answered with. */
  async accept({ id: module, annotations }: Module, inputs: Inputs, context: Context): Promise<ModuleResult> {
    const { ttlMs, maxJobs, maxBytes } = this.#limits;
    const { traceId, identity, request, data } = context;
    const id = crypto.randomUUID();
    const job: Job = {
      id,
      module,
      owner: await jobOwner(id, context),
      repeatable: annotations.readonly || annotations.idempotent,
      ttlMs,
      inputs,
      caller: { traceId, identity, request, data: { ...data } },
    };
    context.signal.throwIfAborted();
    if (this.#queue instanceof MemoryJobQueue) this.startWorker();
    if (!(await this.#queue.add(job, { maxJobs, maxBytes }))) {
      const message = `The limit of ${maxJobs} waiting jobs, or of ${maxBytes} bytes in them, is reached.`;
      throw new ModuleError('SERVER_BUSY', message, {
        details: { max_jobs: maxJobs, max_job_bytes: maxBytes },
      });
    }
    const getter = this.registry.list().find(({ metadata }) => metadata.job_tool === 'get');
    const next = `Call ${toolNameOf(getter?.id ?? 'jobs.get')} with this job_id and wait_seconds for the result.`;
    return new ModuleResult({ output: { job_id: id, status: 'queued', next } });
  }

  /** A job tool, made to work on this queue. Any other module is given back as it is. */
  bind(module: Module): Module {
    if (!isJobTool(module)) return module;
    const cancels = module.metadata.job_tool === 'cancel';
    const execute = async (inputs: Inputs, context: Context): Promise<ModuleResult> => {
      const state = await this.#owned(inputs.job_id as string, context);
      if (cancels) await this.#queue.cancel(state.id);
      const waitMs = cancels ? CANCEL_WAIT_MS : waitMsOf(inputs.wait_seconds);
      return jobReport(await this.#awaitEnd(state, waitMs, context));
    };
    return { ...module, execute };
  }

  startWorker(): void {
    this.#worker ??= new JobWorker(this.#queue, this.#limits, this.runAsCall);
  }

  async finish(graceMs: number): Promise<void> {
    await this.#worker?.close(graceMs);
    this.#worker = undefined;
    this.#shutdowns++;
  }

  async #owned(id: string, context: Context): Promise<JobState> {
    const state = await this.#queue.get(id);
    if (state?.owner === (await jobOwner(id, context))) return state;
    // A stranger does not learn that the job exists.
    throw new ModuleError('JOB_NOT_FOUND', 'You have no job with this ID. Its result may have expired.');
  }

  /** A shutdown ends the wait, so that the caller is answered and can ask another copy. */
  async #awaitEnd(known: JobState, waitMs: number, { signal, reportProgress }: Context): Promise<JobState> {
    const dueAt = performance.now() + waitMs;
    const shutdowns = this.#shutdowns;
    let state = known;
    for (let pauseMs = 5; ; pauseMs = Math.min(pauseMs * 2, LONGEST_POLL_MS)) {
      const leftMs = dueAt - performance.now();
      const isOpen = state.status === 'queued' || state.status === 'running';
      if (!isOpen || leftMs <= 0 || signal.aborted || shutdowns !== this.#shutdowns) return state;
      await new Promise((resume) => setTimeout(resume, Math.min(pauseMs, leftMs)));
      const before = state.progress?.progress;
      state = (await this.#queue.get(state.id)) ?? state;
      if (state.progress && state.progress.progress !== before) reportProgress(state.progress);
    }
  }
}

function countOf(option: string, value: number): number {
  if (Number.isInteger(value) && value > 0) return value;
  throw new ModuleError('CONFIG_INVALID', `${option} must be a whole number above 0, not ${value}.`);
}
