import { ModuleError, type WireError } from '../errors/module-error';
import type { Context } from '../module/context';
import { writesSame, type ModuleResult } from '../module/module-result';
import { toJsonText, toJsonValue } from '../schema/json/json-value';
import type { Job, JobOutcome, JobQueue, JobRunner } from './job-queue';

/** A job that brings its worker down is not left to do so for ever. */
const MOST_ATTEMPTS = 3;
/** How long the queue may take to record the end of the jobs that were stopped. */
const LAST_WRITES_MS = 1500;

/** Runs a job as a call. With a `refusal`, the call is recorded as failing with it, and nothing runs. */
export type RunAsCall = (job: Job, context: Partial<Context>, refusal?: ModuleError) => Promise<ModuleResult>;

/** Takes jobs from a queue and runs them in this process. */
export class JobWorker {
  readonly #running = new Set<AbortController>();
  readonly #work: { close(): Promise<void> };
  #isOutOfTime = false;

  constructor(
    queue: JobQueue,
    limits: { concurrency: number; maxBytes: number },
    private readonly runAsCall: RunAsCall,
  ) {
    this.#work = queue.work(this.#run, limits);
  }

  /** Lets the jobs finish, and stops those that outlast the grace. */
  async close(graceMs: number): Promise<void> {
    const closed = this.#work.close();
    await within(graceMs, closed);
    this.#isOutOfTime = true;
    for (const stop of this.#running) stop.abort(shutDown());
    await within(LAST_WRITES_MS, closed);
  }

  readonly #run: JobRunner = async (job, { attempt, signal, reportProgress }) => {
    const stop = new AbortController();
    const cancel = (): void => stop.abort();
    if (signal.aborted) cancel();
    if (this.#isOutOfTime) stop.abort(shutDown());
    signal.addEventListener('abort', cancel);
    this.#running.add(stop);
    const refusal = refusalOf(job, attempt);
    try {
      const context = { ...job.caller, signal: stop.signal, reportProgress };
      return completed(await this.runAsCall(job, context, refusal));
    } catch (thrown) {
      const error = wireErrorOf(thrown, job);
      if (refusal) return { status: 'failed', error, attempts: mostAttempts(job) };
      if (signal.aborted) return { status: 'cancelled', error };
      return { status: 'failed', error, ...(stop.signal.aborted && job.repeatable && { mayRunAgain: true }) };
    } finally {
      this.#running.delete(stop);
    }
  };
}

function mostAttempts({ repeatable }: Job): number {
  return repeatable ? MOST_ATTEMPTS : 1;
}

function refusalOf(job: Job, attempt: number): ModuleError | undefined {
  if (attempt <= mostAttempts(job)) return undefined;
  const { module, repeatable } = job;
  const message = repeatable
    ? `The worker stopped in the middle of ${module} ${MOST_ATTEMPTS} times, so the job was given up.`
    : `The worker stopped in the middle of ${module}. It is not idempotent, so it was not run again.`;
  return new ModuleError('JOB_INTERRUPTED', message);
}

function shutDown(): ModuleError {
  return new ModuleError('JOB_INTERRUPTED', 'The process shut down before the job had finished.');
}

function completed({ output, content, structured, http, incomplete }: ModuleResult): JobOutcome {
  const hasMedia = content.some(({ type }) => type !== 'text');
  const text = content.flatMap((each) => (each.type === 'text' ? each.text : [])).join('\n') || undefined;
  const shown = hasMedia
    ? { content, ...(structured && { output }) }
    : { output: output === undefined ? text : output };
  const hasLongIntegers = structured && text && /\d{16}/.test(text);
  const outputJson = hasLongIntegers && writesSame(text, toJsonText(output) ?? '') ? text : undefined;
  return toJsonValue({
    status: 'completed',
    ...shown,
    outputJson,
    httpStatus: http?.status,
    incomplete,
  }) as JobOutcome;
}

function wireErrorOf(thrown: unknown, { module, caller: { traceId } }: Job): WireError {
  try {
    if (thrown instanceof ModuleError) return toJsonValue(thrown.toJSON()) as WireError;
  } catch {
    // Its details are no more JSON than an output that leads here.
  }
  const message = `${module} ran, but what it gave cannot be written as JSON.`;
  return new ModuleError('MODULE_EXECUTE_ERROR', message, { traceId }).toJSON();
}

async function within(limitMs: number, work: Promise<void>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeUp = new Promise((resume) => (timer = setTimeout(resume, limitMs)));
  await Promise.race([work, timeUp]).finally(() => clearTimeout(timer));
}
