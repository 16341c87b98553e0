import {
  matchesFilter,
  ModuleError,
  type Context,
  type Executor,
  type Inputs,
  type Module,
  type ModuleFilter,
} from '@x/core';
import type { InFlight } from '../lifecycle/in-flight';
import { describeTool, type Tool } from './describe-tool';
import { INVALID_PARAMS, RpcError } from './rpc-error';
import { errorResult, toolResult, type ToolResult } from './tool-result';

/** What a transport knows about one call. */
export type CallContext = Pick<Context, 'signal'> & Partial<Context>;

/** The modules as MCP tools, free of any SDK, transport or revision. */
export class Toolbox {
  #table: { source: readonly Module[]; tools: readonly Tool[] } | undefined;
  readonly #running = new Set<AbortController>();

  constructor(
    private readonly executor: Executor,
    private readonly filter: ModuleFilter,
    private readonly inFlight: InFlight,
  ) {}

  /** The array is the same one until the registry changes. */
  list(): readonly Tool[] {
    const source = this.executor.registry.list();
    if (this.#table?.source !== source) {
      this.#table = { source, tools: this.executor.list({ filter: this.filter }).map(describeTool) };
    }
    return this.#table.tools;
  }

  /** A call that fails gives an error result. Only an unknown tool is a protocol error. */
  async call(name: string, inputs: Inputs | undefined, context: CallContext): Promise<ToolResult> {
    const { executor, filter } = this;
    const module = executor.registry.get(name);
    const controller = new AbortController();
    const cancel = (): void => controller.abort();
    if (context.signal.aborted) cancel();
    context.signal.addEventListener('abort', cancel);
    this.#running.add(controller);
    this.inFlight.enter();
    try {
      const result = await executor.invoke(name, inputs, { ...context, filter, signal: controller.signal });
      return toolResult(result, module);
    } catch (error) {
      if (!(error instanceof ModuleError)) return this.#unsendable(name, error);
      // The code alone would not do: a known tool gives MODULE_NOT_FOUND too, when it calls a missing one.
      if (!module || !matchesFilter(module, filter)) throw new RpcError(INVALID_PARAMS, error.message, error);
      return this.#failure(name, error);
    } finally {
      this.#running.delete(controller);
      this.inFlight.leave();
    }
  }

  /** Ends every running call. Their callers are given the reason. */
  cancelAll(reason: ModuleError): void {
    for (const controller of this.#running) controller.abort(reason);
  }

  #failure(name: string, error: ModuleError): ToolResult {
    try {
      return errorResult(error);
    } catch (cause) {
      return this.#unsendable(name, cause);
    }
  }

  #unsendable(name: string, cause: unknown): ToolResult {
    const message = `${name} ran, but what it gave cannot be written as JSON.`;
    this.executor.logger.error({ module: name, err: cause }, message);
    return errorResult(new ModuleError('MODULE_EXECUTE_ERROR', message));
  }
}
