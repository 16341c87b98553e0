import { ModuleError, type WireError } from '../errors/module-error';
import { Executor } from '../executor/executor';
import { either } from '../executor/module-context';
import { listTools, type ExportOptions, type Tool } from '../export/list-tools';
import type { Context } from '../module/context';
import type { Inputs } from '../module/module';
import type { Content } from '../module/module-result';
import type { Registry } from '../module/registry';
import { toJsonValue, wellFormedJson } from '../schema/json/json-value';

/** What the tools for an agent library take. `Run` is what that library tells a tool about a call. */
export interface AgentToolsOptions<Run> extends ExportOptions {
  /** The caller. It decides which tools are offered, and every call is made with it. */
  context?: Partial<Context>;
  /** Asked before each call, for tools that serve many callers. It overrides `context` field by field. */
  contextOf?: (run: Run) => Partial<Context> | undefined | Promise<Partial<Context> | undefined>;
}

/** How a call by an agent ended. It is plain JSON, since agent libraries store it. */
export interface AgentToolResult {
  output: unknown;
  /** What the model is shown. */
  content: Content[];
  error?: WireError;
}

export interface AgentTool<Run> extends Tool {
  /** A failure is a result, for the model to act on. Only the end of the agent's own run rejects. */
  call: (inputs: unknown, run: Run, signal: AbortSignal | undefined) => Promise<AgentToolResult>;
}

/** The modules as tools for an agent in this process, free of any library. */
export function agentTools<Run>(
  source: Registry | Executor,
  options: AgentToolsOptions<Run>,
): AgentTool<Run>[] {
  const executor = source instanceof Executor ? source : new Executor(source, { logger: options.logger });
  return listTools(executor, options).tools.map((tool) => ({
    ...tool,
    async call(inputs, run, runSignal) {
      const context = { ...options.context, ...(await options.contextOf?.(run)) };
      const signal = runSignal ? either(runSignal, context.signal) : context.signal;
      try {
        const result = await executor.invoke(tool.name, inputs as Inputs, {
          ...context,
          // Calls run side by side, and each has its own scratch space.
          data: { ...context.data },
          signal,
        });
        const note = result.incomplete ? [{ type: 'text', text: result.incomplete } as const] : [];
        return { output: toJsonValue(result.output) ?? null, content: [...result.content, ...note] };
      } catch (thrown) {
        runSignal?.throwIfAborted();
        return failure(thrown instanceof ModuleError ? thrown : unsendable(tool.name, thrown, executor));
      }
    },
  }));
}

/** The text of a result, where it has nothing else. Every model takes that. */
export function onlyTextOf(content: readonly Content[]): string | undefined {
  if (!content.every((part) => 'text' in part)) return undefined;
  // Some vendors refuse an empty result.
  return content.map(({ text }) => text).join('\n') || 'Done, with no output.';
}

function failure(thrown: ModuleError): AgentToolResult {
  const error = toJsonValue(thrown) as WireError;
  return { output: null, content: [{ type: 'text', text: wellFormedJson(JSON.stringify(error)) }], error };
}

function unsendable(name: string, cause: unknown, { logger }: Executor): ModuleError {
  const message = `${name} ran, but what it gave cannot be written as JSON.`;
  logger.error({ module: name, err: cause }, message);
  return new ModuleError('MODULE_EXECUTE_ERROR', message);
}
