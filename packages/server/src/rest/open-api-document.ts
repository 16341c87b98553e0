import { toolNameOf, type Module } from '@x/core';
import { outputSchemaOf, SharedSchemas } from '@x/core/internal';
import type { Service } from '../mcp/service';
import { FAILURE, json, objectOf, OWN_PATHS, OWN_SCHEMAS, ref } from './open-api-parts';

/** OpenAPI 3.1 for the server's plain HTTP routes, with a path for each of these modules. */
export function openApiDocument({ info, instructions }: Service, modules: readonly Module[]): object {
  const shared = new SharedSchemas();
  const calls = modules.map((module): [string, object] => [
    `/tools/${toolNameOf(module.id)}/call`,
    { post: callOperation(module, shared) },
  ]);
  return {
    openapi: '3.1.0',
    info: { title: info.name, version: info.version, description: instructions },
    // Relative to the document, so that it holds under any prefix of a host or a proxy.
    servers: [{ url: '.' }],
    security: [{}, { bearer: [] }],
    paths: { ...Object.fromEntries(calls), ...OWN_PATHS },
    components: {
      schemas: { ...shared.definitions, ...OWN_SCHEMAS },
      responses: { Failure: FAILURE },
      securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } },
    },
  };
}

function callOperation(module: Module, shared: SharedSchemas): object {
  const { id, description, documentation, tags } = module;
  const input = shared.adopt(module.inputSchema, 'input');
  const output = shared.adopt(outputSchemaOf(module) ?? {}, 'output');
  const request = objectOf({ input }, ...(input.required?.length ? ['input'] : []));
  const response = objectOf({ output, http: ref('x-scan.Http'), incomplete: { type: 'string' } }, 'output');
  return {
    operationId: id,
    summary: description,
    description: documentation,
    tags: tags.length ? tags : ['tools'],
    requestBody: { required: true, ...json('The arguments', request) },
    responses: { 200: json('The output', response), default: { $ref: '#/components/responses/Failure' } },
  };
}
