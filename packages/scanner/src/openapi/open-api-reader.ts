import type { JsonSchema } from '@x/core';
import type { RouteFacts } from '../route-facts';
import type { RouteReader } from '../route-reader';
import { isDocument } from './is-document';
import { matchOperations, type Match } from './match-operations';
import { operationFacts } from './operation-facts';

const NO_MATCH =
  'No operation of the OpenAPI document fits a route, so it is not used. ' +
  'Check that its servers or basePath name the prefix that the routes have.';

/**
 * Reads inputs, names and descriptions from a Swagger 2.0, OpenAPI 3.0 or 3.1 document. The scan option
 * `openapi` does this for you.
 *
 * @example
 * scanApp(adapter, { readers: [openApiReader(JSON.parse(text))] });
 */
export function openApiReader(document: object): RouteReader {
  if (!isDocument(document)) {
    throw new TypeError(
      'Expected a parsed OpenAPI document: an object with "paths", and with "openapi": "3.x" or "swagger": "2.0".',
    );
  }
  return (routes) => {
    const matches = matchOperations(document, routes);
    return {
      facts: new Map(matches.map((match) => [match.route, [factsOf(match, document)]])),
      warnings: routes.length && !matches.length ? [{ message: NO_MATCH }] : [],
    };
  };
}

function factsOf({ operation, names }: Match, document: object): RouteFacts {
  const facts = operationFacts(operation, document);
  const path = facts.inputs?.path;
  return path ? { ...facts, inputs: { ...facts.inputs, path: renamed(path, names) } } : facts;
}

function renamed(path: JsonSchema, names: Match['names']): JsonSchema {
  const properties = Object.entries(path.properties ?? {}).flatMap(([name, schema]) => {
    const ours = names.get(name);
    return ours ? [[ours, schema] as const] : [];
  });
  return { ...path, properties: Object.fromEntries(properties), required: [] };
}
