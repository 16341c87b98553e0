import type { Executor } from '../executor/executor';
import type { Content } from '../module/module-result';
import type { Registry } from '../module/registry';
import { agentTools, onlyTextOf, type AgentToolResult, type AgentToolsOptions } from './agent-tools';
import { markedAiSdkSchema, type AiSdkSchema } from './marked-ai-sdk-schema';

/** What the AI SDK tells a tool about a call. */
export interface AiSdkRun {
  toolCallId: string;
  abortSignal?: AbortSignal;
  /** In version 6, the run's `experimental_context`. */
  experimental_context?: unknown;
  /** In version 7, the tool's entry in `toolsContext`. */
  context?: unknown;
}

type ModelPart =
  | { type: 'text'; text: string }
  | { type: 'image-data'; data: string; mediaType: string }
  | { type: 'file-data'; data: string; mediaType: string };

type ModelOutput =
  | { type: 'text'; value: string }
  | { type: 'error-text'; value: string }
  | { type: 'content'; value: ModelPart[] };

/** One entry of `tools` for `generateText`, `streamText` or an agent. */
export interface AiSdkTool {
  description: string;
  inputSchema: AiSdkSchema;
  execute: (input: unknown, run: AiSdkRun) => Promise<AgentToolResult>;
  toModelOutput: (call: { output: AgentToolResult }) => ModelOutput;
}

/**
 * Makes tools for the Vercel AI SDK, by tool name. Each call goes through the executor.
 *
 * @example
 * const tools = toAiSdkTools(executor, { context: contextOf(req) });
 * await generateText({ model, prompt, tools, stopWhen: stepCountIs(10) });
 */
export function toAiSdkTools(
  source: Registry | Executor,
  options: AgentToolsOptions<AiSdkRun> = {},
): Record<string, AiSdkTool> {
  return Object.fromEntries(
    agentTools(source, options).map(({ name, description, schema, call }): [string, AiSdkTool] => [
      name,
      {
        description,
        inputSchema: markedAiSdkSchema(schema),
        execute: (input, run) => call(input, run, run.abortSignal),
        toModelOutput: ({ output }) => modelOutputOf(output),
      },
    ]),
  );
}

function modelOutputOf({ content, error }: AgentToolResult): ModelOutput {
  const text = onlyTextOf(content);
  if (text === undefined) return { type: 'content', value: content.map(modelPartOf) };
  return { type: error ? 'error-text' : 'text', value: text };
}

function modelPartOf(part: Content): ModelPart {
  if ('text' in part) return { type: 'text', text: part.text };
  const type = part.type === 'image' ? 'image-data' : 'file-data';
  return { type, data: part.base64, mediaType: part.contentType };
}
