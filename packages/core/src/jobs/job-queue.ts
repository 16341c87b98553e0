import type { WireError } from '../errors/module-error';
import type { Context, Progress } from '../module/context';
import type { Inputs } from '../module/module';
import type { Content } from '../module/module-result';

/** A call that has passed every check, and is to run later. */
export interface Job {
  id: string;
  /** The module's ID. */
  module: string;
  /** A digest that only the same caller gives again. */
  owner: string;
  /** Whether running it twice does no harm. */
  repeatable: boolean;
  /** How long its end is kept. */
  ttlMs: number;
  inputs: Inputs;
  /** It holds the caller's credentials. */
  caller: Pick<Context, 'traceId' | 'identity' | 'request' | 'data'>;
}

/** How a run ended. It is JSON data. */
export interface JobOutcome {
  status: 'completed' | 'failed' | 'cancelled';
  output?: unknown;
  /** The output's JSON, where it has integers that `output` holds rounded. */
  outputJson?: string;
  /** Present where the result is more than text, such as an image. */
  content?: readonly Content[];
  httpStatus?: number;
  incomplete?: string;
  error?: WireError;
  /** A shutdown cut it short, and it is repeatable. A queue that outlives the process hands it out again. */
  mayRunAgain?: boolean;
  /** How often it ran, where the worker that got it last did not run it again. */
  attempts?: number;
}

/** What is known of a job. */
export interface JobState extends Omit<JobOutcome, 'status'>, Pick<Job, 'id' | 'module' | 'owner'> {
  status: 'queued' | 'running' | JobOutcome['status'];
  /** How often it has begun to run. */
  attempts: number;
  progress?: Progress;
}

/** Runs a job, and never rejects. `attempt` counts from 1, and `signal` cancels. */
export type JobRunner = (
  job: Job,
  run: { attempt: number } & Pick<Context, 'signal' | 'reportProgress'>,
) => Promise<JobOutcome>;

/** Where background jobs wait, and where their results are kept. `@x/bullmq` has one on Redis. */
export interface JobQueue {
  /**
   * Gives false, and adds nothing, where `maxJobs` are waiting already, or where the large jobs that wait would
   * pass `maxBytes`. A job is large past `maxBytes / maxJobs`, so that a few large ones keep no small one out.
   */
  add(job: Job, limits: { maxJobs: number; maxBytes?: number }): Promise<boolean>;
  /** Gives nothing for a job that is unknown or has expired. */
  get(id: string): Promise<JobState | undefined>;
  /** Ends a waiting job, or tells a running one to stop. */
  cancel(id: string): Promise<void>;
  /**
   * Hands jobs to `run`. `close` resolves once this process has none left that it must run. Results are kept up to
   * `maxBytes`, and one up to half of that. To make room, the caller who holds the most loses its oldest.
   */
  work(run: JobRunner, limits: { concurrency: number; maxBytes?: number }): { close(): Promise<void> };
}
