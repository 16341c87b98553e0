import {
  ModuleError,
  type CallOptions,
  type Context,
  type Executor,
  type Inputs,
  type Module,
  type ModuleFilter,
  type ModuleResult,
} from '@x/core';
import { matchesFilter } from '@x/core/internal';
import type { InFlight } from '../lifecycle/in-flight';
import type { ServerOptions } from '../options/server-options';
import { INVALID_PARAMS, RpcError } from '../protocol/rpc-error';
import { readCall, SEARCH_TOOLS } from '../search/meta-tools';
import { ToolSearch } from '../search/tool-search';
import { describeTool, type Tool } from '../tools/describe-tool';
import { errorResult, toolResult, type ToolResult } from '../tools/tool-result';

/** What a transport knows about one call. */
export type CallContext = Pick<Context, 'signal'> &
  Partial<Context> &
  Pick<CallOptions, 'wantsChunks' | 'mcp'>;

export type ToolboxOptions = ModuleFilter &
  Pick<ServerOptions, 'toolSearch' | 'pinnedTools' | 'maxResultBytes'>;

const MANY_TOOLS = 40;

/** The modules as MCP tools, free of any SDK, transport or revision. */
export class Toolbox {
  #table: { modules: readonly Module[]; tools: readonly Tool[] } | undefined;
  #hasWarned = false;
  readonly #running = new Set<AbortController>();
  readonly #search: ToolSearch | undefined;
  readonly #maxResultBytes: number | undefined;
  private readonly filter: ModuleFilter;

  constructor(
    private readonly executor: Executor,
    { tags, prefix, readOnly, toolSearch, pinnedTools, maxResultBytes }: ToolboxOptions,
    private readonly inFlight: InFlight,
  ) {
    this.filter = { tags, prefix, readOnly };
    this.#maxResultBytes = maxResultBytes;
    this.#search = toolSearch ? new ToolSearch(executor, pinnedTools) : undefined;
  }

  /** The modules that a caller is offered, whether they are listed or have to be searched for. */
  modules(context: Partial<Context> = {}): readonly Module[] {
    return this.executor.list({ ...context, filter: this.filter });
  }

  /** The array is the same one for as long as the modules are. */
  list(context?: Partial<Context>): readonly Tool[] {
    const modules = this.modules(context);
    if (!this.#table || !areSame(this.#table.modules, modules)) {
      this.#table = { modules, tools: this.#search?.list(modules) ?? this.#describeAll(modules) };
    }
    return this.#table.tools;
  }

  /** What is listed before access rules apply, so that a change shows even where only some callers see it. */
  listForAnyCaller(): readonly Tool[] {
    const modules = this.executor.registry
      .list()
      .filter((module) => module.annotations.discoverable && matchesFilter(module, this.filter));
    return this.#search?.list(modules) ?? modules.map(describeTool);
  }

  /** A call that fails gives an error result. Only an unknown tool is a protocol error. */
  async call(name: string, inputs: Inputs | undefined, context: CallContext): Promise<ToolResult> {
    if (!this.#search?.offers(name)) return this.#run(name, inputs, context);
    try {
      if (name === SEARCH_TOOLS) return this.#search.find(inputs, this.modules(context));
      const call = readCall(inputs);
      return await this.#run(call.name, call.inputs, context);
    } catch (error) {
      // Here the unknown name is an argument, which the model can correct if it is told.
      const cause = error instanceof RpcError ? error.data : error;
      if (cause instanceof ModuleError) return errorResult(cause);
      throw error;
    }
  }

  /** The bare call, for any surface: within the server's filter, and part of its shutdown. */
  async invoke(name: string, inputs: Inputs | undefined, context: CallContext): Promise<ModuleResult> {
    const { executor, filter } = this;
    const controller = new AbortController();
    const cancel = (): void => controller.abort();
    if (context.signal.aborted) cancel();
    context.signal.addEventListener('abort', cancel);
    this.#running.add(controller);
    this.inFlight.enter();
    try {
      // On Node 20 a literal that begins with a spread and adds keys takes 20 times as long.
      const options = Object.assign({}, context, { filter, signal: controller.signal });
      return await executor.invoke(name, inputs, options);
    } finally {
      this.#running.delete(controller);
      this.inFlight.leave();
    }
  }

  /** Logs why what a tool gave cannot be sent, and gives the error to send in its place. */
  unsendable(name: string, cause: unknown): ModuleError {
    const message = `${name} ran, but what it gave cannot be written as JSON.`;
    this.executor.logger.error({ module: name, err: cause }, message);
    return new ModuleError('MODULE_EXECUTE_ERROR', message);
  }

  /** Ends every running call. Their callers are given the reason. */
  cancelAll(reason: ModuleError): void {
    for (const controller of this.#running) controller.abort(reason);
  }

  #describeAll(modules: readonly Module[]): Tool[] {
    if (modules.length > MANY_TOOLS && !this.#hasWarned) {
      this.#hasWarned = true;
      const advice = 'Narrow them with filters, or turn on tool search (--tool-search, or toolSearch: true).';
      this.executor.logger.warn(
        {},
        `There are ${modules.length} tools, and some clients take only ${MANY_TOOLS}. ${advice}`,
      );
    }
    return modules.map(describeTool);
  }

  async #run(name: string, inputs: Inputs | undefined, context: CallContext): Promise<ToolResult> {
    const { executor, filter } = this;
    const module = executor.registry.get(name);
    try {
      return toolResult(await this.invoke(name, inputs, context), module, this.#maxResultBytes);
    } catch (error) {
      if (!(error instanceof ModuleError)) return errorResult(this.unsendable(name, error));
      // The code alone would not do: a known tool gives MODULE_NOT_FOUND too, when it calls a missing one.
      if (!module || !matchesFilter(module, filter)) throw new RpcError(INVALID_PARAMS, error.message, error);
      return this.#failure(name, error);
    }
  }

  #failure(name: string, error: ModuleError): ToolResult {
    try {
      return errorResult(error);
    } catch (cause) {
      return errorResult(this.unsendable(name, cause));
    }
  }
}

function areSame(these: readonly Module[], those: readonly Module[]): boolean {
  if (these === those) return true;
  return these.length === those.length && these.every((module, index) => module === those[index]);
}
