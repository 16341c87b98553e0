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
import { guardCallChain, type CallChainLimits } from './guard-call-chain';
import { byPriority, runMiddleware, type Middleware } from './middleware';
import { runModule, type ChunkSink } from './run-module';
import { streamChunks } from './stream-chunks';
import { withDeadline } from './with-deadline';

export interface ExecutorOptions {
  middleware?: readonly Middleware[];
  /** The time limit of a call, nested calls included. The default is 30,000; 0 is no limit. */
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
  #middleware: readonly Middleware[];

  constructor(
    readonly registry: Registry,
    options: ExecutorOptions = {},
  ) {
    this.logger = options.logger ?? createLogger();
    this.#timeoutMs = options.timeoutMs ?? 30_000;
    this.#validateInputs = options.validateInputs ?? false;
    this.#limits = {
      maxCallDepth: options.maxCallDepth ?? 32,
      maxModuleRepeats: options.maxModuleRepeats ?? 3,
    };
    this.#middleware = (options.middleware ?? []).toSorted(byPriority);
  }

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
    const left = new AbortController();
    const signal = options.signal ? AbortSignal.any([options.signal, left.signal]) : left.signal;
    return streamChunks(
      (onChunk) => this.#run(name, inputs, { ...options, signal }, onChunk),
      () => left.abort(),
    );
  }

  async #run(name: string, inputs: Inputs, options: CallOptions, onChunk?: ChunkSink): Promise<ModuleResult> {
    const controller = new AbortController();
    const caller = createContext({ ...options, signal: controller.signal });
    const toModuleError = (thrown: unknown): ModuleError => this.#toModuleError(thrown, name, caller.traceId);
    try {
      const module = this.#find(name, options);
      const { id, timeoutMs = this.#timeoutMs } = module;
      guardCallChain(caller.callChain, id, this.#limits);
      assertNamedInputs(inputs);

      const context = this.#contextFor(id, caller);
      const run = (given: Inputs): Promise<ModuleResult> =>
        withDeadline({ id, timeoutMs, controller, callerSignal: options.signal }, () =>
          runModule(module, given, { context, onChunk, validateInputs: this.#validateInputs }),
        );
      return await runMiddleware(this.#middleware, { id, inputs, context, run, toModuleError });
    } catch (thrown) {
      throw toModuleError(thrown);
    }
  }

  #find(name: string, options: CallOptions): Module {
    const module = this.registry.get(name);
    if (module && (!options.filter || matchesFilter(module, options.filter))) return module;
    throw moduleNotFound(name, this.list(options));
  }

  #contextFor(id: string, caller: Context): ModuleContext {
    const context: ModuleContext = {
      ...caller,
      callChain: [...caller.callChain, id],
      callerId: caller.callChain.at(-1) ?? null,
      logger: this.logger,
      executor: {
        call: (name, inputs, given) => this.call(name, inputs, { ...context, ...given }),
        invoke: (name, inputs, given) => this.invoke(name, inputs, { ...context, ...given }),
        stream: (name, inputs, given) => this.stream(name, inputs, { ...context, ...given }),
      },
    };
    return context;
  }

  /** Stamps an error with the trace id, and logs its cause the first time that it passes. */
  #toModuleError(thrown: unknown, name: string, traceId: string): ModuleError {
    const error =
      thrown instanceof ModuleError
        ? thrown
        : new ModuleError('MODULE_EXECUTE_ERROR', `${name} failed. The server's log has the cause.`, {
            cause: thrown,
          });
    if (error.traceId !== traceId && 'cause' in error) {
      this.logger.error({ trace_id: traceId, module: name, err: error.cause }, error.message);
    }
    error.traceId = traceId;
    return error;
  }
}

function assertNamedInputs(inputs: unknown): void {
  if (typeof inputs === 'object' && inputs !== null && !Array.isArray(inputs)) return;
  throw invalidInputs([{ path: '', keyword: 'type', message: 'must be an object of named inputs' }]);
}
