import { defineModule, type Module, type ModuleDefinition } from '@x/core';
import type { FunctionFacts, FunctionReader } from '@x/source-reader/internal';
import { withDetails, type ModuleDetails } from '../data/module-details';
import type { ExtensionFile, Warn } from '../extension';
import { idOf } from '../id-of';

type PlainFunction = (...parameters: unknown[]) => unknown;

const UNDOCUMENTED = 'it has no doc comment to describe it. Write one, or mark it /** @internal */';

/** Makes a module of each exported function, from its signature and doc comment. */
export function functionModules(
  functions: readonly (readonly [name: string, run: PlainFunction])[],
  { path, segments, details }: ExtensionFile & { details: ModuleDetails },
  readFunction: FunctionReader,
  warn: Warn,
): Module[] {
  const fileId = idOf(segments);
  const modules = new Map<string, Module>();
  for (const [name, run] of functions) {
    // One that is exported by name and as the default is one module.
    if (name === 'default' && functions.filter(([, other]) => other === run).length > 1) continue;
    const facts = readFunction(path, name);
    if (facts?.docTags.has('internal')) continue;
    const description = details.description ?? facts?.description;
    if (!facts || !description || facts.obstacle) {
      const obstacle = facts ? (facts.obstacle ?? UNDOCUMENTED) : 'its type does not show its parameters';
      warn(`${path}: The function ${name} is no module, as ${obstacle}.`);
      continue;
    }
    const standsForFile = name === 'default' || `.${fileId}`.endsWith(`.${idOf([name])}`);
    const id = standsForFile ? fileId : idOf([fileId, name]);
    if (modules.has(id)) throw new Error(`Two of its functions have the ID ${id}. Rename one.`);
    modules.set(id, defineModule(withDetails({ id, description, ...definitionOf(run, facts) }, details)));
  }
  return [...modules.values()];
}

function definitionOf(
  run: PlainFunction,
  facts: FunctionFacts,
): Omit<ModuleDefinition, 'id' | 'description'> {
  const { inputSchema, outputSchema, examples, docTags, argumentsOf } = facts;
  return {
    inputSchema,
    outputSchema,
    examples,
    documentation: docTags.get('remarks'),
    tags: docTags.get('tags')?.match(/[^\s,]+/g) ?? [],
    annotations: {
      readonly: docTags.has('readonly'),
      destructive: docTags.has('destructive'),
      idempotent: docTags.has('idempotent'),
      requiresApproval: docTags.has('requiresapproval') || docTags.has('requires_approval'),
      background: docTags.has('background'),
      streaming: Object.prototype.toString.call(run) === '[object AsyncGeneratorFunction]',
    },
    execute: (inputs, context) => run(...argumentsOf(inputs, context)),
  };
}
