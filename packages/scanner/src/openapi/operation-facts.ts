import { toJsonSchema, type JsonSchema } from '@x/core';
import type { RouteFacts } from '../route-facts';
import { bodyOf } from './body-of';
import { dereference } from './dereference';
import { listOf, type Operation, type Parameter } from './document';
import { preferredMedia } from './media-schema';
import { parametersSchema } from './parameters-schema';

const LOST_REFERENCE =
  'A $ref in its OpenAPI operation leads out of the document or nowhere, so inputs may be missing. ' +
  'Bundle the document into one file.';

/**
 * What one OpenAPI operation says about its route, for a framework that keeps operations beside its routes.
 * Its schemas may also be a validator library's. One that can't be read gives a warning.
 *
 * @example
 * operationFacts({ summary: 'Find pets', parameters: [{ name: 'q', in: 'query' }] });
 */
export function operationFacts(operation: object, document: object = { openapi: '3.1.0' }): RouteFacts {
  try {
    return readOperation(operation, document);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    return {
      source: 'openapi',
      warnings: [`Its OpenAPI operation is malformed, so it is not used: ${cause}`],
    };
  }
}

function readOperation(operation: Operation, document: object): RouteFacts {
  const { operationId, tags, deprecated, requestBody } = operation;
  const resolved = listOf(operation.parameters).map((each) => dereference(each, document));
  const parameters = lastOfEach(resolved.filter((each) => each !== undefined));
  const body = bodyOf(operation, parameters, document);

  const inputs: RouteFacts['inputs'] = body ? { body: body.schema } : {};
  for (const location of ['path', 'query', 'header'] as const) {
    const own = parameters.filter((parameter) => parameter.in === location);
    // Documents go stale, so what the handler is seen to read still counts.
    if (own.length) inputs[location] = { ...parametersSchema(own, document), additionalProperties: true };
  }
  return {
    source: 'openapi',
    name: isText(operationId) ? operationId : undefined,
    description: descriptionOf(operation),
    tags: listOf(tags).filter(isText),
    deprecated: deprecated === true,
    inputs,
    bodyType: body?.type,
    output: outputOf(operation, document),
    warnings: resolved.includes(undefined) || (requestBody && !body) ? [LOST_REFERENCE] : [],
  };
}

/** A summary is left out where the description starts by repeating it. */
function descriptionOf(operation: Operation): string | undefined {
  const [first, second] = [operation.summary, operation.description]
    .filter(isText)
    .map((text) => text.trim());
  if (!first || !second) return first;
  return second.toLowerCase().startsWith(first.toLowerCase()) ? second : `${first}\n\n${second}`;
}

/** An operation's own parameter replaces the one of its path. OpenAPI has `Accept` ignored. */
function lastOfEach(parameters: readonly Parameter[]): Parameter[] {
  const byPlace = new Map(parameters.map((each) => [`${each.in} ${each.name}`, each]));
  return [...byPlace]
    .filter(
      ([place, { name, in: location }]) =>
        (isText(name) || location === 'body') && !/^header accept$/i.test(place),
    )
    .map(([, parameter]) => parameter);
}

function outputOf({ responses }: Operation, document: object): JsonSchema | undefined {
  for (const [status, given] of Object.entries(responses ?? {})) {
    const response = status.startsWith('2') ? dereference(given, document) : undefined;
    const { type = 'json', media = response } = preferredMedia(response ?? {});
    if (media?.schema && /json|\*/.test(type)) return toJsonSchema(media.schema, 'output', { document });
  }
  return undefined;
}

function isText(value: unknown): value is string {
  return typeof value === 'string' && value.trim() !== '';
}
