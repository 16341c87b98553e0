import { toJsonSchema } from '@x/core';
import type { RouteFacts } from '@x/scanner';
import type { Container } from '../app/container';
import type { Handler } from '../app/find-handlers';
import { metadataOf } from '../app/metadata-of';
import { opened } from '../schemas/field-schema';

const PARTS = { body: 'body', querystring: 'query', query: 'query', params: 'path', headers: 'header' };

/** What Fastify checks for a handler with `@RouteSchema()`. */
export function fastifySchemaFacts({ implementation }: Handler, container: Container): RouteFacts[] {
  if (container.getHttpAdapterRef()?.getType() !== 'fastify') return [];
  const schemas = metadataOf(implementation, 'fastifySchema') ?? {};
  return Object.entries(PARTS).flatMap(([name, location]) => {
    const given = schemas[name];
    if (!given) return [];
    const schema = toJsonSchema(given);
    const inputs = { [location]: schema.additionalProperties === false ? schema : opened(schema) };
    return [{ source: 'validator', inputs }];
  });
}
