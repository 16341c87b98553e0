import { Executor } from '../../executor/executor';
import type { Module } from '../../module/module';
import type { ModuleFilter } from '../../module/module-filter';
import type { Registry } from '../../module/registry';
import { outputSchemaOf } from '../output-schema-of';
import { SharedSchemas } from '../shared-schemas';
import { CLIENT_RUNTIME } from './client-runtime';
import { block, docComment, literal } from './source-text';
import { typeNameOf, typeOfSchema } from './type-of-schema';

const HEADER = `// Written by x-scan export --format client. To change it, export it again.
/* eslint-disable */`;

/** One word of an ID, and what follows it. */
interface Branch {
  module?: Module;
  readonly children: Map<string, Branch>;
}

/**
 * Writes the source of a typed client with no dependencies. It calls a server that has `rpc` on.
 *
 * @example
 * writeFileSync('client.ts', toTypeScriptClient(executor, { prefix: 'api.' }));
 */
export function toTypeScriptClient(source: Registry | Executor, filter: ModuleFilter = {}): string {
  const executor = source instanceof Executor ? source : new Executor(source);
  const modules = executor.list({ filter }).toSorted((a, b) => (a.id < b.id ? -1 : 1));
  const shared = new SharedSchemas();
  const tools = block(modules.map((module) => toolEntry(module, shared)));
  return [
    HEADER,
    `export interface Client ${block(membersOf(treeOf(modules)))}`,
    `/** What each tool takes and gives, by ID. */\nexport interface Tools ${tools}`,
    ...Object.entries(shared.definitions).map(
      ([name, schema]) => `export type ${typeNameOf(name)} = ${typeOfSchema(schema)};`,
    ),
    `const IDS: string[] = [\n${modules.map(({ id }) => `  ${literal(id)},\n`).join('')}];`,
    CLIENT_RUNTIME,
  ].join('\n\n');
}

function toolEntry(module: Module, shared: SharedSchemas): string {
  const input = typeOfSchema(shared.adopt(module.inputSchema, 'input'));
  const output = typeOfSchema(shared.adopt(outputSchemaOf(module) ?? {}, 'output'));
  return `${literal(module.id)}: ${block([`input: ${input};`, `output: ${output};`])};`;
}

function treeOf(modules: readonly Module[]): Branch {
  const root: Branch = { children: new Map() };
  for (const module of modules) {
    let branch = root;
    for (const word of module.id.split('.')) {
      const child = branch.children.get(word) ?? { children: new Map() };
      branch.children.set(word, child);
      branch = child;
    }
    branch.module = module;
  }
  return root;
}

function membersOf({ children }: Branch): string[] {
  return [...children].map(([word, branch]) => {
    const { module } = branch;
    const types = [
      ...(module ? [`Call<${literal(module.id)}>`] : []),
      ...(branch.children.size ? [block(membersOf(branch))] : []),
    ];
    const name = word === 'then' ? '$then' : word;
    return `${docComment(module?.description)}readonly ${name}: ${types.join(' & ')};`;
  });
}
