import { defineModule, type JsonSchema, type Module } from '@x/core';
import { definitionOf } from '../definition-of';
import type { Entry } from '../read/read-entries';
import type { CodeTarget } from '../target-of';

type Members = Record<string, unknown>;

/** What a code target stands for. */
export interface Callable {
  execute: Module['execute'];
  /** What is exported beside it, which `auto_schema` looks through. */
  siblings?: Members;
}

/** Finds a target among a file's exports. A class is built with no arguments, unless the method is static. */
export function callableIn(loaded: unknown, entry: Entry, { exportName, member }: CodeTarget): Callable {
  const { target } = entry.binding;
  const exported = Object(loaded) as Members;
  // Node gives the exports of a CommonJS file as the default one.
  const siblings = { ...(exported.default as object), ...exported };
  const found = siblings[exportName];
  if (found === undefined) {
    throw entry.fault(
      'target',
      `The file of ${target} does not export ${exportName}.`,
      'BINDING_CALLABLE_NOT_FOUND',
    );
  }
  const owner = member ? ownerOf(found, member, entry) : siblings;
  const callable = owner[member ?? exportName];
  if (typeof callable !== 'function')
    throw entry.fault('target', `${target} is no function.`, 'BINDING_NOT_CALLABLE');
  return { execute: (callable as Module['execute']).bind(owner), siblings };
}

function ownerOf(found: unknown, member: string, { fault }: Entry): Members {
  if (typeof found !== 'function' || Object.hasOwn(found, member)) return Object(found) as Members;
  try {
    return new (found as new () => Members)();
  } catch (error) {
    throw fault(
      'target',
      `${found.name} cannot be built without arguments: ${String(error)}`,
      'BINDING_NOT_CALLABLE',
    );
  }
}

export function codeModule(entry: Entry, target: CodeTarget, { execute, siblings = {} }: Callable): Module {
  const { binding, fault } = entry;
  const name = target.member ?? target.exportName;
  const exported = (own: string, shared: string) =>
    (siblings[name + own] ?? siblings[shared]) as JsonSchema | undefined;
  const [inputSchema, outputSchema] = binding.input_schema
    ? [
        binding.input_schema,
        Object.keys(binding.output_schema ?? {}).length ? binding.output_schema : undefined,
      ]
    : [exported('InputSchema', 'inputSchema'), exported('OutputSchema', 'outputSchema')];
  if (!inputSchema) {
    const fix = `Give input_schema, or export ${name}InputSchema beside it.`;
    throw fault(
      'target',
      `The inputs of ${binding.target} are not known. ${fix}`,
      'BINDING_SCHEMA_INFERENCE_FAILED',
    );
  }
  const { description = `Calls ${binding.target}`, ...definition } = definitionOf(binding);
  try {
    return defineModule({
      ...definition,
      id: binding.module_id,
      description,
      inputSchema,
      outputSchema,
      execute,
    });
  } catch (error) {
    throw fault('module_id', (error as Error).message);
  }
}
