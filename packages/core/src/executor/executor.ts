import { brand } from '../brand';
import { invalidInputs } from '../errors/invalid-inputs';
import { ModuleError } from '../errors/module-error';
import { moduleNotFound } from '../errors/module-not-found';
import { createLogger, type Logger } from '../logger';
import { createContext, type Context } from '../module/context';
import type { Inputs, Module, ModuleCaller, ModuleContext } from '../module/module';
import { matchesFilter, type ModuleFilter } from '../module/module-filter';
import type { ModuleResult } from '../module/module-result';
import type { Registry } from '../module/registry';
import { notify } from '../notify';
import { isRecord, withoutUndefined } from '../records';
import { observersOf, type TelemetryOptions } from '../telemetry/observers-of';
import { observe, type CallObserver } from './call-observer';
import { chunkStream } from './chunk-stream';
import { Deadline } from './deadline';
import type { ChunkSink } from './drain';
import { guardCallChain, type CallChainLimits } from './guard-call-chain';
import { byPriority, runMiddleware, type Middleware } from './middleware';
import { runModule } from './run-module';
import { toModuleError } from './to-module-error';

export interface ExecutorOptions extends TelemetryOptions {
  middleware?: readonly Middleware[];
  /** The time limit of a call, with its middleware and nested calls. The default is 30,000; 0 is no limit. */
  timeoutMs?: number;
  /** Check the inputs of scanned routes against their schemas too, in place of leaving that to the app. */
  validateInputs?: boolean;
  /** How deeply modules may call each other. The default is 32. */
  maxCallDepth?: number;
  /** How often a module that calls itself may stand in one chain. The default is 3. */
  maxModuleRepeats?: number;
  logger?: Logger;
}

/** The context of a call, and how the surface that makes it narrows the modules. */
export interface CallOptions extends Partial<Context> {
  /** A module outside the filter is treated as unknown. Nested calls are not narrowed. */
  filter?: ModuleFilter;
}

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
  readonly #observers: readonly CallObserver[];
  #middleware: readonly Middleware[];

  constructor(
    readonly registry: Registry,
    options: ExecutorOptions = {},
  ) {
    this.logger = options.logger ?? createLogger();
    this.#observers = observersOf(options, this.logger);
    this.#timeoutMs = limit('timeoutMs', options.timeoutMs ?? 30_000);
    this.#validateInputs = options.validateInputs ?? false;
    this.#limits = {
      maxCallDepth: limit('maxCallDepth', options.maxCallDepth ?? 32),
      maxModuleRepeats: limit('maxModuleRepeats', options.maxModuleRepeats ?? 3),
    };
    this.#middleware = (options.middleware ?? []).toSorted(byPriority);
  }

  /** Adds middleware for the calls that start from now on. */
  use(middleware: Middleware): this {
    this.#middleware = [...this.#middleware, middleware].sort(byPriority);
    return this;
  }

  /** The modules to offer to a caller, by ID. */
  list({ filter = {} }: CallOptions = {}): Module[] {
    return this.registry
      .list()
      .filter((module) => module.annotations.discoverable && matchesFilter(module, filter));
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

  async #run(name: string, inputs: Inputs, options: CallOptions, sink?: ChunkSink): Promise<ModuleResult> {
    const context = createContext(options);
    if (!this.#observers.length) return this.#attempt(name, inputs, options, context, sink);
    return observe(this.#observers, { name, module: this.registry.get(name), inputs, context }, (caller) =>
      this.#attempt(name, inputs, options, caller, sink),
    );
  }

  async #attempt(
    name: string,
    inputs: Inputs,
    options: CallOptions,
    caller: Context,
    sink?: ChunkSink,
  ): Promise<ModuleResult> {
    const call = { name, traceId: caller.traceId, logger: this.logger };
    let deadline: Deadline | undefined;
    try {
      const module = this.#find(name, options);
      guardCallChain(caller.callChain, module.id, this.#limits);
      if (!isRecord(inputs))
        throw invalidInputs([{ path: '', keyword: 'type', message: 'must be an object of named inputs' }]);

      deadline = new Deadline(module.id, module.timeoutMs ?? this.#timeoutMs, options.signal);
      const context = this.#contextFor(module.id, caller, deadline.signal);
      return await runMiddleware(this.#middleware, {
        id: module.id,
        inputs,
        context,
        deadline,
        run: (given) => runModule(module, given, { context, sink, validateInputs: this.#validateInputs }),
        toModuleError: (thrown) => toModuleError(thrown, call),
      });
    } catch (thrown) {
      throw toModuleError(thrown, call);
    } finally {
      deadline?.release();
    }
  }

  #find(name: string, options: CallOptions): Module {
    const module = this.registry.get(name);
    if (module && (!options.filter || matchesFilter(module, options.filter))) return module;
    throw moduleNotFound(name, this.list(options));
  }

  #contextFor(id: string, caller: Context, signal: AbortSignal): ModuleContext {
    const nested = (given: Partial<Context> = {}): CallOptions => ({
      ...context,
      ...withoutUndefined(given),
      signal: either(signal, given.signal),
    });
    const context: ModuleContext = {
      ...caller,
      signal,
      callChain: [...caller.callChain, id],
      callerId: caller.callChain.at(-1) ?? null,
      logger: this.logger,
      reportProgress: (progress) => {
        if (!signal.aborted)
          notify(() => caller.reportProgress(progress), this.logger, 'A progress reporter');
      },
      executor: {
        call: (name, inputs, given) => this.call(name, inputs, nested(given)),
        invoke: (name, inputs, given) => this.invoke(name, inputs, nested(given)),
        stream: (name, inputs, given) => this.stream(name, inputs, nested(given)),
      },
    };
    return context;
  }
}

function either(signal: AbortSignal, other: AbortSignal | undefined): AbortSignal {
  return other && other !== signal ? AbortSignal.any([signal, other]) : signal;
}

function limit(option: string, value: number): number {
  if (value >= 0) return value;
  throw new ModuleError('CONFIG_INVALID', `${option} must be a number of 0 or more, not ${value}.`);
}
