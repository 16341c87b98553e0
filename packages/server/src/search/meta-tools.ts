import type { Inputs, Module, ModuleError } from '@x/core';
import { invalidInputs } from '@x/core/internal';
import type { Tool } from '../tools/describe-tool';

export const SEARCH_TOOLS = 'search_tools';
export const CALL_TOOL = 'call_tool';

const MAX_QUERY_LENGTH = 500;

/** The two tools that stand for all of these modules. */
export function metaTools(modules: readonly Module[]): Tool[] {
  const annotations = modules.map((module) => module.annotations);
  return [
    {
      name: SEARCH_TOOLS,
      description: `Find this API's tools, most of which are not listed. Gives the best matches with their input schemas. Run one with ${CALL_TOOL}.`,
      inputSchema: {
        type: 'object',
        properties: {
          query: {
            type: 'string',
            description: 'An action and a thing, such as "cancel an order"',
            maxLength: MAX_QUERY_LENGTH,
          },
        },
        required: ['query'],
      },
      annotations: { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false },
    },
    {
      name: CALL_TOOL,
      description: `Run a tool that ${SEARCH_TOOLS} found.`,
      inputSchema: {
        type: 'object',
        properties: {
          name: { type: 'string', description: "The tool's name" },
          arguments: {
            type: 'object',
            description: "Its arguments, by the tool's input schema",
            properties: {},
            additionalProperties: true,
          },
        },
        required: ['name'],
      },
      // Clients ask their user by these hints, so they are those of the riskiest tool behind it.
      annotations: {
        readOnlyHint: annotations.every(({ readonly }) => readonly),
        destructiveHint: annotations.some(({ destructive }) => destructive),
        idempotentHint: annotations.every(({ idempotent }) => idempotent),
        openWorldHint: annotations.some(({ openWorld }) => openWorld),
      },
    },
  ];
}

export function readQuery(given: Inputs | undefined): string {
  const query = given?.query;
  if (typeof query !== 'string' || !query.trim()) throw invalid('query', 'type', 'must be a few words');
  if (query.length <= MAX_QUERY_LENGTH) return query;
  throw invalid('query', 'maxLength', `must have at most ${MAX_QUERY_LENGTH} characters`);
}

export function readCall(given: Inputs | undefined): { name: string; inputs: Inputs } {
  const { name, arguments: sent, ...strays } = given ?? {};
  if (typeof name !== 'string') throw invalid('name', 'type', `must name a tool that ${SEARCH_TOOLS} found`);
  // Running the tool without them would do something other than what was meant.
  const [stray] = Object.keys(strays);
  if (stray !== undefined) throw invalid(stray, 'additionalProperties', 'belongs inside arguments');

  const inputs = typeof sent === 'string' ? parsed(sent) : (sent ?? {});
  if (typeof inputs === 'object' && inputs && !Array.isArray(inputs))
    return { name, inputs: inputs as Inputs };
  throw invalid('arguments', 'type', 'must be an object');
}

/** Some models write an object of unknown keys as JSON text. */
function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function invalid(key: string, keyword: string, message: string): ModuleError {
  return invalidInputs([{ path: `/${key}`, keyword, message }]);
}
