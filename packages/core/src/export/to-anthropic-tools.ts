import type { Executor } from '../executor/executor';
import type { Registry } from '../module/registry';
import type { JsonSchema } from '../schema/json-schema';
import { listTools, type ExportOptions } from './list-tools';

/** The names that Anthropic takes for a tool's inputs. */
export const INPUT_NAME = /^[\w.-]{1,64}$/;

/** One entry of `tools` in a Messages request. */
export interface AnthropicTool {
  name: string;
  description: string;
  input_schema: JsonSchema & { type: 'object'; required?: string[] };
}

/**
 * Describes modules as tools for Anthropic's Messages API. The executor accepts their names.
 *
 * @example
 * const tools = toAnthropicTools(registry, { readOnly: true });
 * await anthropic.messages.create({ model, max_tokens: 1024, messages, tools });
 */
export function toAnthropicTools(source: Registry | Executor, options: ExportOptions = {}): AnthropicTool[] {
  const { tools, warn } = listTools(source, options);
  return tools.flatMap(({ name, description, schema }) => {
    // One such name fails the whole request. Only a hand-written module can have one.
    const refused = Object.keys(schema.properties ?? {}).find((key) => !INPUT_NAME.test(key));
    if (refused === undefined)
      return { name, description, input_schema: schema as AnthropicTool['input_schema'] };
    warn(
      `${name} is left out, because Anthropic refuses the input name ${JSON.stringify(refused)}. Rename it.`,
    );
    return [];
  });
}
