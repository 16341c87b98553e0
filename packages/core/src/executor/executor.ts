import { Acl } from '../acl/acl';
import { Approvals } from '../approval/approvals';
import { brand } from '../brand';
import { invalidInputs } from '../errors/invalid-inputs';
import type { ModuleError } from '../errors/module-error';
import { refuseMisspelled } from '../errors/refuse-misspelled';
import { Jobs } from '../jobs/jobs';
import { Admission } from '../limits/admission';
import { Deadline } from '../limits/deadline';
import { guardNesting } from '../limits/guard-nesting';
import { limitOf } from '../limits/limit-of';
import { createLogger, type Logger } from '../logger';
import { createContext, type Context } from '../module/context';
import type { Inputs, Module, ModuleCaller } from '../module/module';
import { matchesFilter } from '../module/module-filter';
import { moduleNotFound } from '../module/module-not-found';
import type { ModuleResult } from '../module/module-result';
import { outputTraits } from '../module/output-validator';
import type { Registry } from '../module/registry';
import { isRecord } from '../records';
import { observe } from '../telemetry/call-observer';
import type { Metrics } from '../telemetry/metrics';
import { startTelemetry, type Telemetry } from '../telemetry/start-telemetry';
import type { SpanRecord } from '../telemetry/tracing/span-record';
import { chunkStream } from './chunk-stream';
import { withoutData, type ChunkSink } from './drain';
import type { CallOptions, ExecutorOptions } from './executor-options';
import { guardCallChain, type CallChainLimits } from './guard-call-chain';
import { byPriority, runMiddleware, withoutHook, type Middleware } from './middleware';
import { either, moduleContext } from './module-context';
import { ModuleLists } from './module-lists';
import { deferModule, runModule } from './run-module';
import { toModuleError } from './to-module-error';

interface Call {
  name: string;
  inputs: Inputs;
  options: CallOptions;
  context: Context;
  sink?: ChunkSink;
  /** Present where the call is the run of a job. A job with a `refusal` is not to run after all. */
  job?: { id: string; refusal?: ModuleError };
}

/** The deadline of each running call, by its chain, which every context that is derived from it still holds. */
const deadlines = new WeakMap<readonly string[], Deadline>();

/**
 * Runs the modules of a registry. Every surface calls through here, and every failure is a `ModuleError`.
 *
 * @example
 * const executor = new Executor(new Registry([add]));
 * await executor.call('math.add', { a: 1, b: 2 }); // { sum: 3 }
 */
export class Executor implements ModuleCaller {
  static {
    brand(this, 'Executor');
  }

  readonly logger: Logger;
  readonly #timeoutMs: number;
  readonly #validateInputs: boolean;
  readonly #limits: CallChainLimits;
  readonly #telemetry: Telemetry;
  readonly #maxInputDepth: number;
  readonly #admission: Admission;
  readonly #acl: Acl | undefined;
  readonly #approvals: Approvals;
  readonly #lists: ModuleLists;
  readonly #jobs: Jobs;
  #middleware: readonly Middleware[];

  constructor(
    readonly registry: Registry,
    options: ExecutorOptions = {},
  ) {
    refuseMisspelled(options, ['acl', 'approve', 'approvalHandler', 'rateLimit', 'auditLog', 'middleware']);
    this.logger = options.logger ?? createLogger(options);
    this.#telemetry = startTelemetry(options, this.logger);
    this.#timeoutMs = limitOf('timeoutMs', options.timeoutMs ?? 30_000);
    this.#validateInputs = options.validateInputs ?? false;
    this.#limits = {
      maxCallDepth: limitOf('maxCallDepth', options.maxCallDepth ?? 32),
      maxModuleRepeats: limitOf('maxModuleRepeats', options.maxModuleRepeats ?? 3),
    };
    this.#maxInputDepth = limitOf('maxInputDepth', options.maxInputDepth ?? 64);
    this.#admission = new Admission(options);
    this.#acl = options.acl === undefined ? undefined : new Acl(options.acl, this.logger);
    this.#approvals = new Approvals(options, this.#admission.maxCalls);
    this.#lists = new ModuleLists(registry, this.#acl);
    this.#jobs = new Jobs(registry, options, ({ id, module, inputs }, context, refusal) =>
      this.#run(module, inputs, { ...context, wantsChunks: false }, undefined, { id, refusal }),
    );
    this.#middleware = (options.middleware ?? []).toSorted(byPriority);
  }

  /** The counts and durations of calls, under `metricsCollector`. */
  get metrics(): Metrics | undefined {
    return this.#telemetry.metrics;
  }

  /** The last 1,000 spans, under the `in_memory` trace exporter. */
  get spans(): readonly SpanRecord[] {
    return this.#telemetry.spans;
  }

  /** Sends the spans that still wait for their batch. A server does so when it closes. */
  flush(): Promise<void> {
    return this.#telemetry.flush();
  }

  /** Runs the jobs of the `jobQueue` in this process. The default queue needs no such call. */
  startWorker(): void {
    this.#jobs.startWorker();
  }

  /** Lets this process's jobs finish, and stops those that outlast the grace. A server does so when it closes. */
  finishJobs(graceMs = 30_000): Promise<void> {
    return this.#jobs.finish(graceMs);
  }

  /** For a surface: notes in the audit log and the call log a request that it turned away unread. */
  recordRefusal(error: ModuleError, context: Partial<Context> = {}): void {
    this.#telemetry.recordRefusal(error, createContext(context));
  }

  /** Adds middleware for the calls that start from now on. */
  use(middleware: Middleware): this {
    this.#middleware = [...this.#middleware, middleware].sort(byPriority);
    return this;
  }

  /** The modules that a caller may call, by ID. The array is the same one until something changes. */
  list({ filter = {}, identity, callChain = [] }: CallOptions = {}): readonly Module[] {
    return this.#lists.for({ identity, callChain }, filter);
  }

  /** Runs a module, named by ID or tool name, and gives its output. */
  async call(name: string, inputs: Inputs = {}, options: CallOptions = {}): Promise<unknown> {
    return (await this.#run(name, inputs, options)).output;
  }

  /** As `call`, but gives the whole result: output, content, and a route's status and headers. */
  invoke(name: string, inputs: Inputs = {}, options: CallOptions = {}): Promise<ModuleResult> {
    return this.#run(name, inputs, options);
  }

  /** Yields the chunks of a streaming module, or the output of any other. Leaving early cancels the call. */
  stream(name: string, inputs: Inputs = {}, options: CallOptions = {}): AsyncIterable<unknown> {
    return chunkStream((sink, left) =>
      this.#run(name, inputs, { ...options, signal: either(left, options.signal) }, sink),
    );
  }

  async #run(
    name: string,
    inputs: Inputs,
    options: CallOptions,
    sink?: ChunkSink,
    job?: Call['job'],
  ): Promise<ModuleResult> {
    const context = createContext(options);
    const { observers } = this.#telemetry;
    if (!observers.length) return this.#attempt({ name, inputs, options, context, sink, job });
    return observe(
      observers,
      { name, module: this.registry.get(name), inputs, context, jobId: job?.id, mcp: options.mcp },
      (caller) => this.#attempt({ name, inputs, options, context: caller, sink, job }),
    );
  }

  async #attempt(call: Call): Promise<ModuleResult> {
    const { context } = call;
    try {
      if (call.job?.refusal) throw call.job.refusal;
      // A job was checked and approved when it was accepted.
      if (call.job) return await this.#runInTime(this.#find(call), call, false);
      // A nested call was admitted as part of the call around it.
      if (context.callChain.length) return await this.#checkAndRun(call);
      return await this.#admission.admit(context, () => this.#checkAndRun(call));
    } catch (thrown) {
      throw this.#errorOf(thrown, call);
    }
  }

  #checkAndRun(call: Call): Promise<ModuleResult> {
    const { inputs, context } = call;
    const module = this.#find(call);
    const ruling = this.#acl?.check(module, isRecord(inputs) ? inputs : {}, context);
    guardCallChain(context.callChain, module.id, this.#limits);
    if (!isRecord(inputs))
      throw invalidInputs([{ path: '', keyword: 'type', message: 'must be an object of named inputs' }]);
    if (this.#maxInputDepth) guardNesting(inputs, this.#maxInputDepth);
    return this.#runInTime(module, call, !!ruling?.needsApproval || this.#approvals.areNeededFor(module));
  }

  async #runInTime(module: Module, call: Call, needsApproval: boolean): Promise<ModuleResult> {
    const { inputs, options, sink, job, context: caller } = call;
    // A module that calls another wants its output, not a job.
    const defers = module.annotations.background && !job && !caller.callChain.length;
    const timeoutMs = defers
      ? this.#timeoutMs
      : (module.timeoutMs ?? (job ? this.#jobs.timeoutMs : this.#timeoutMs));
    const outer = deadlines.get(caller.callChain);
    const deadline = new Deadline(module.id, timeoutMs, options.signal, outer);
    // A nested call inherits the reporter, which is there for the progress of the call around it.
    const wantsChunks =
      !!sink || (!caller.callChain.length && (options.wantsChunks ?? !!options.reportProgress));
    const isRevised = outputTraits(module).mayStrip || this.#middleware.some((layer) => 'after' in layer);
    const shown = { wantsChunks, ...caller };
    if (isRevised) shown.reportProgress = (progress) => caller.reportProgress(withoutData(progress));
    const context = moduleContext(module.id, shown, deadline, this, (id) => this.#findOpen(id, call));
    deadlines.set(context.callChain, deadline);

    const refusals: unknown[] = [];
    const obtainApproval = (accepted: Inputs): Promise<void> =>
      deadline
        .pausedFor(() => this.#approvals.obtain(module, accepted, context))
        .catch((refusal: unknown) => {
          refusals.push(refusal);
          throw refusal;
        });
    const approve = needsApproval ? obtainApproval : undefined;
    const run = { context, sink, approve, validateInputs: this.#validateInputs };
    const layers = defers || job ? withoutHook(this.#middleware, job ? 'before' : 'after') : this.#middleware;
    try {
      const result = await runMiddleware(layers, {
        id: module.id,
        inputs,
        context,
        deadline,
        run: (given) =>
          defers
            ? deferModule(module, given, run, (sent) => this.#jobs.accept(module, sent, context))
            : runModule(this.#jobs.bind(module), given, run),
        toModuleError: (thrown) => this.#errorOf(thrown, call),
      });
      // An `onError` hook must not make a refused call look like one that ran.
      if (refusals.length) throw refusals[0];
      return result;
    } finally {
      deadline.release();
    }
  }

  #find({ name, options: { filter }, context: { identity } }: Call): Module {
    const module = this.registry.get(name);
    if (module && (!filter || matchesFilter(module, filter))) return module;
    // The error of a nested call travels outwards too, so it suggests only what may be called from there.
    throw moduleNotFound(name, this.list({ filter, identity }));
  }

  #findOpen(id: string, { options: { filter }, context, job }: Call): Module | undefined {
    const module = this.registry.get(id);
    // Middleware may refuse or redact by ID, and a job no longer knows the filter that its caller was under.
    if (!module || module.validateOutput || this.#middleware.length || job) return undefined;
    if (this.#approvals.areNeededFor(module) || (filter && !matchesFilter(module, filter))) return undefined;
    return !this.#acl || this.#acl.allowsOutright(module, context) ? module : undefined;
  }

  #errorOf(thrown: unknown, { name, inputs, context }: Call): ModuleError {
    const secrets = () =>
      this.#telemetry.secretsOf({ name, module: this.registry.get(name), inputs, context });
    return toModuleError(thrown, { name, traceId: context.traceId, logger: this.logger, secrets });
  }
}
