import type { Executor } from '../executor/executor';
import type { Registry } from '../module/registry';
import type { JsonSchema } from '../schema/json-schema';
import { listTools, type ExportOptions } from './list-tools';
import { openaiStrictObstacle } from './openai-strict-obstacle';
import { toOpenaiStrict } from './to-openai-strict';

/** Which tools to export, and whether for OpenAI's strict mode. */
export interface OpenaiToolsOptions extends ExportOptions {
  /** Rewrite each schema for OpenAI's strict mode. One that cannot be is left as it is, with a warning. */
  strict?: boolean;
}

interface OpenaiFunction {
  name: string;
  description: string;
  parameters: JsonSchema;
  strict: boolean;
}

/** One entry of `tools` in a Chat Completions request. */
export interface OpenaiTool {
  type: 'function';
  function: OpenaiFunction;
}

/** One entry of `tools` in a Responses request. */
export interface OpenaiResponsesTool extends OpenaiFunction {
  type: 'function';
}

/**
 * Describes modules as tools for OpenAI's Chat Completions API. The executor accepts their names.
 *
 * @example
 * const tools = toOpenaiTools(registry, { strict: true, tags: ['billing'] });
 * await openai.chat.completions.create({ model, messages, tools });
 */
export function toOpenaiTools(source: Registry | Executor, options: OpenaiToolsOptions = {}): OpenaiTool[] {
  return functionsOf(source, options).map((each) => ({ type: 'function', function: each }));
}

/**
 * Describes modules as tools for OpenAI's Responses API. The executor accepts their names.
 *
 * @example
 * const tools = toOpenaiResponsesTools(registry, { strict: true });
 * await openai.responses.create({ model, input, tools });
 */
export function toOpenaiResponsesTools(
  source: Registry | Executor,
  options: OpenaiToolsOptions = {},
): OpenaiResponsesTool[] {
  return functionsOf(source, options).map((each) => ({ type: 'function', ...each }));
}

/** `strict` is always set, since the two APIs read its absence differently. */
function functionsOf(source: Registry | Executor, options: OpenaiToolsOptions): OpenaiFunction[] {
  const { tools, warn } = listTools(source, options, { name: 'OpenAI', maxTools: 128 });
  return tools.map(({ name, description, schema }) => {
    const obstacle = options.strict ? openaiStrictObstacle(schema) : undefined;
    if (obstacle) warn(`${name} is exported as not strict, because ${obstacle}.`);
    const strict = Boolean(options.strict) && !obstacle;
    return { name, description, parameters: strict ? toOpenaiStrict(schema) : schema, strict };
  });
}
