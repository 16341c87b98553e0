import type { Executor } from '../executor/executor';
import type { Content } from '../module/module-result';
import type { Registry } from '../module/registry';
import { agentTools, onlyTextOf, type AgentTool, type AgentToolsOptions } from './agent-tools';
import { loadLangChain, type LangChain } from './load-lang-chain';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as in LangChain's own tool types
type Output = any;

/**
 * A `DynamicStructuredTool`, by its shape. LangChain's own type would need the package to be installed,
 * and its CommonJS declaration does not fit where its ES module's is expected.
 */
export interface LangChainTool {
  name: string;
  description: string;
  schema: Record<string, unknown>;
  returnDirect: boolean;
  readonly lc_id: string[];
  lc_namespace: string[];
  lc_serializable: boolean;
  getName(suffix?: string): string;
  invoke(input: unknown, config?: unknown): Promise<Output>;
  call(input: unknown, config?: unknown): Promise<Output>;
  batch(inputs: unknown[], config?: unknown, batchOptions?: unknown): Promise<Output[]>;
  stream(input: unknown, config?: unknown): Promise<Output>;
  transform(inputs: unknown, config: unknown): AsyncGenerator<Output>;
}

/** The config that LangChain runs a tool with. */
export interface LangChainRun {
  configurable?: Record<string, unknown>;
  /** The `context` of an agent's or a graph's run. */
  context?: unknown;
  signal?: AbortSignal;
  toolCall?: { id?: string };
}

/**
 * Makes tools for LangChain and LangGraph. Each call goes through the executor. It needs `@langchain/core`.
 *
 * @example
 * const agent = createAgent({ model, tools: toLangChainTools(executor, { context: contextOf(req) }) });
 */
export function toLangChainTools(
  source: Registry | Executor,
  options: AgentToolsOptions<LangChainRun> = {},
): LangChainTool[] {
  const langChain = loadLangChain();
  return agentTools(source, options).map((tool) => langChainTool(tool, langChain));
}

function langChainTool(
  { name, description, schema, call }: AgentTool<LangChainRun>,
  { DynamicStructuredTool, ToolMessage }: LangChain,
): LangChainTool {
  const func = async (inputs: unknown, _manager: unknown, run: LangChainRun = {}): Promise<unknown> => {
    const { output, content: parts, error } = await call(inputs, run, run.signal);
    const content = onlyTextOf(parts) ?? parts.map(contentBlockOf);
    const id = run.toolCall?.id;
    if (!id) return content;
    const status = error ? 'error' : 'success';
    return new ToolMessage({ name, tool_call_id: id, content, status, artifact: error ?? output });
  };
  const toolWith = (given: LangChainTool['schema']): LangChainTool =>
    new DynamicStructuredTool({ name, description, schema: given, func });

  // LangChain would hold the inputs to the schema, and refuse some that the app accepts, without saying why.
  const unchecked = toolWith({});
  return Object.assign(toolWith(schema), { call: unchecked.call.bind(unchecked) });
}

function contentBlockOf(part: Content): { type: string; [key: string]: unknown } {
  if ('text' in part) return { type: 'text', text: part.text };
  return {
    type: part.type === 'resource' ? 'file' : part.type,
    mimeType: part.contentType,
    data: part.base64,
  };
}
