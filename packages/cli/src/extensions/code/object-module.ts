import { defineModule, type Annotations, type Inputs, type Module, type ModuleDefinition } from '@x/core';
import { camelCase, isMapping } from '../data/data-fields';
import { withDetails, type ModuleDetails } from '../data/module-details';
import type { Hooks } from '../extension';
import { apcoreContext } from './apcore-context';
import { mergingChunks } from './merging-chunks';

/** A module as apcore has it. A definition that was not passed through `defineModule` fits too. */
export interface ModuleObject extends Hooks, Partial<Omit<ModuleDefinition, 'execute'>> {
  execute: (inputs: Inputs, context: object) => unknown;
  stream?: (inputs: Inputs, context: object) => AsyncIterable<unknown>;
}

export function isModuleObject(value: unknown): value is ModuleObject {
  return isMapping(value) && typeof value.execute === 'function';
}

export function objectModule(object: ModuleObject, pathId: string, details: ModuleDetails): Module {
  if ('input_schema' in object && !object.inputSchema) throw new Error('Write input_schema as inputSchema.');
  const streams = Object.prototype.toString.call(object.execute) === '[object AsyncGeneratorFunction]';
  // Key by key, since an instance may have getters. apcore writes null for what is left out.
  const definition: ModuleDefinition = {
    id: object.id ?? pathId,
    description: object.description ?? '',
    documentation: object.documentation ?? undefined,
    inputSchema: object.inputSchema,
    outputSchema: object.outputSchema ?? undefined,
    annotations: { streaming: streams || !!object.stream, ...inCamelCase(object.annotations ?? {}) },
    tags: object.tags,
    version: object.version,
    examples: object.examples,
    metadata: object.metadata,
    requiresApproval: object.requiresApproval,
    background: object.background,
    timeoutMs: object.timeoutMs,
    async execute(inputs, context) {
      if (object.stream && context.wantsChunks) {
        return mergingChunks(object.stream(inputs, apcoreContext(context)));
      }
      return (await object.execute(inputs, apcoreContext(context))) ?? {};
    },
  };
  return defineModule(withDetails(definition, details));
}

/** A `requires_approval` that was copied from YAML must not be passed over. */
function inCamelCase(annotations: object): Partial<Annotations> {
  return Object.fromEntries(
    Object.entries(annotations).map(([key, value]) => [camelCase(key), value as unknown]),
  );
}
