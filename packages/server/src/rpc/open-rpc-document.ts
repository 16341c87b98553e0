import type { JsonSchema, Module } from '@x/core';
import { outputSchemaOf, SharedSchemas } from '@x/core/internal';
import type { Service } from '../mcp/service';
import { parameterOrder } from '../tools/parameter-order';

/** The answer to `rpc.discover`. */
export function openRpcDocument({ info, instructions }: Service, modules: readonly Module[]): object {
  const shared = new SharedSchemas(inDraft7);
  return {
    openrpc: '1.3.2',
    info: { title: info.name, version: info.version, description: instructions },
    methods: modules.map((module) => methodOf(module, shared)),
    components: { schemas: shared.definitions },
  };
}

function methodOf(module: Module, shared: SharedSchemas): object {
  const { properties = {}, required = [] } = shared.adopt(module.inputSchema, 'input');
  const schemas = new Map(Object.entries(properties));
  return {
    name: module.id,
    summary: module.description,
    description: module.documentation,
    tags: module.tags.map((name) => ({ name })),
    paramStructure: 'either',
    params: parameterOrder(module).map((name) => {
      const schema = schemas.get(name) ?? {};
      return { name, description: schema.description, required: required.includes(name), schema };
    }),
    result: { name: 'result', schema: shared.adopt(outputSchemaOf(module) ?? {}, 'output') },
  };
}

/** OpenRPC's schemas are of draft 7, which spells a tuple otherwise and ignores what stands beside a `$ref`. */
function inDraft7({ prefixItems, items, $ref, ...others }: JsonSchema): JsonSchema {
  const schema: Record<string, unknown> = {
    ...others,
    ...(prefixItems && { items: prefixItems }),
    ...(items !== undefined && { [prefixItems ? 'additionalItems' : 'items']: items }),
  };
  if (!$ref) return schema;
  return Object.keys(schema).length ? { ...schema, allOf: [{ $ref }, ...(others.allOf ?? [])] } : { $ref };
}
