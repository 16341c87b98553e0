import { toJsonSchema, type JsonSchema } from '@x/core';
import type { RouteFacts } from '@x/scanner';
import type { FastifySchema } from 'fastify';

/** With the keys that @fastify/swagger adds. */
interface RouteSchema extends FastifySchema {
  operationId?: string;
  summary?: string;
  description?: string;
  tags?: readonly string[];
}

/** What a route's `schema` says. `shared` holds the schemas of `addSchema`, for its `$ref`s. */
export function schemaFacts(schema: RouteSchema, shared: object): RouteFacts {
  const read = (part: unknown): JsonSchema | undefined =>
    part ? opened(toJsonSchema(part, 'input', { document: shared })) : undefined;
  return {
    source: 'validator',
    name: schema.operationId,
    description: schema.summary ?? schema.description,
    tags: schema.tags,
    inputs: {
      path: read(schema.params),
      query: read(schema.querystring),
      header: read(schema.headers),
      body: read(schema.body),
    },
  };
}

/** To Fastify, an object that lists no fields takes any. To the scanner it would take none. */
function opened(schema: JsonSchema): JsonSchema {
  const listsNone = schema.type === 'object' && !Object.keys(schema.properties ?? {}).length;
  return listsNone ? { additionalProperties: true, ...schema } : schema;
}
