import type { JsonSchema, Module } from '@x/core';
import {
  INPUT_NAME,
  isSound2020,
  jsonSchemaTest,
  outputTraits,
  portableSchema,
  withNote,
} from '@x/core/internal';
import { toJsonValue } from './to-json-value';

/** What `tools/list` promises of a tool's structured content. */
export interface OutputContract {
  schema: JsonSchema;
  /** MCP's structured content is an object, so any other output travels as `{ result }`. */
  wraps: boolean;
  /** Whether a client that holds structured content to the schema would take this. */
  accepts: (structuredContent: object) => boolean;
}

const inputSchemas = new WeakMap<Module, JsonSchema>();
const contracts = new WeakMap<Module, OutputContract>();

export function toolInputSchema(module: Module): JsonSchema {
  let schema = inputSchemas.get(module);
  if (!schema) inputSchemas.set(module, (schema = withoutOddNames(formSchema(module))));
  return schema;
}

/** The cleaned input schema with every input in it, whatever its name. */
export function formSchema({ inputSchema }: Module): JsonSchema {
  return isSound2020(inputSchema)
    ? (toJsonValue(inputSchema) as JsonSchema)
    : portableSchema(inputSchema, 'input');
}

/** A client of Anthropic's API loses every tool over one such name, so the input is told in the description. */
function withoutOddNames(schema: JsonSchema): JsonSchema {
  const { properties = {}, required = [], additionalProperties, ...rest } = schema;
  const inputs = Object.entries(properties);
  const notes = inputs
    .filter(([name]) => !INPUT_NAME.test(name))
    .map(([name, input]) => {
      const verb = required.includes(name) ? 'needs' : 'takes';
      return `It also ${verb} ${JSON.stringify(name)}: ${JSON.stringify(input)}.`;
    });
  if (!notes.length) return schema;
  const named: JsonSchema = {
    ...rest,
    properties: Object.fromEntries(inputs.filter(([name]) => INPUT_NAME.test(name))),
    required: required.filter((name) => INPUT_NAME.test(name)),
  };
  return withNote(named, notes.join('\n'));
}

/** Nothing for a tool that publishes no output schema. */
export function outputContract(module: Module): OutputContract | undefined {
  // Its schema describes the job's result, and the tool answers with a job ID.
  if (module.annotations.background) return undefined;
  const given = module.outputSchema ?? (module.metadata.guessed_output_schema as JsonSchema | undefined);
  if (!given) return undefined;
  let contract = contracts.get(module);
  if (!contract) {
    const cleaned = portableSchema(given, 'output');
    contract = module.outputSchema ? enforced(cleaned, module) : guessed(cleaned);
    contracts.set(module, contract);
  }
  return contract;
}

function enforced(cleaned: JsonSchema, module: Module): OutputContract {
  const wraps = cleaned.type !== 'object';
  const { $defs, ...result } = cleaned;
  const whole: JsonSchema = wraps
    ? { type: 'object', properties: { result }, required: ['result'], ...($defs && { $defs }) }
    : cleaned;
  // No output at all, as from a 204, travels as `{}`.
  const { required, ...optional } = whole;
  const schema = outputTraits(module).isOptional ? optional : whole;
  return { schema, wraps, accepts: jsonSchemaTest(schema) };
}

/** Clients hold every result to the schema, so each guessed property is offered beside "anything else". */
function guessed({ $defs, ...result }: JsonSchema): OutputContract {
  const named = result.type === 'object' ? (result.properties ?? {}) : { result };
  const properties = Object.fromEntries(
    Object.entries(named).map(([name, each]): [string, JsonSchema] => [name, { anyOf: [each, {}] }]),
  );
  return {
    schema: { type: 'object', properties, ...($defs && { $defs }) },
    wraps: false,
    accepts: () => true,
  };
}
