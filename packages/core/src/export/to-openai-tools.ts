import type { Executor } from '../executor/executor';
import type { Registry } from '../module/registry';
import type { JsonSchema } from '../schema/json-schema';
import { listTools, type ExportOptions } from './list-tools';
import { openaiStrictObstacle } from './openai-strict-obstacle';
import { toOpenaiStrict } from './to-openai-strict';

const MAX_TOOLS = 128;

export interface OpenaiToolsOptions extends ExportOptions {
  /** Rewrite each schema for OpenAI's strict mode. One that cannot be is left as it is, with a warning. */
  strict?: boolean;
}

/** One entry of `tools` in a Chat Completions request. */
export interface OpenaiTool {
  type: 'function';
  function: { name: string; description: string; parameters: JsonSchema; strict: boolean };
}

/**
 * Describes modules as tools for OpenAI's Chat Completions API. The executor accepts their names.
 *
 * @example
 * const tools = toOpenaiTools(registry, { strict: true, tags: ['billing'] });
 * await openai.chat.completions.create({ model, messages, tools });
 */
export function toOpenaiTools(source: Registry | Executor, options: OpenaiToolsOptions = {}): OpenaiTool[] {
  const { tools, warn } = listTools(source, options);
  if (tools.length > MAX_TOOLS) {
    warn(`OpenAI takes ${MAX_TOOLS} tools at most, and there are ${tools.length}. Filter by tags or prefix.`);
  }
  return tools.map(({ name, description, schema }) => {
    const obstacle = options.strict ? openaiStrictObstacle(schema) : undefined;
    if (obstacle) warn(`${name} is exported as not strict, because ${obstacle}.`);
    const strict = Boolean(options.strict) && !obstacle;
    const parameters = strict ? toOpenaiStrict(schema) : schema;
    return { type: 'function', function: { name, description, parameters, strict } };
  });
}
