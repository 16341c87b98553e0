import { isSchema, toJsonSchema, type JsonSchema } from '@x/core';
import type { RouteFacts } from '../route-facts';
import { bodyOf } from './body-of';
import { dereference } from './dereference';
import { listOf, type Media, type Operation, type Parameter } from './document';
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
    warnings: [
      ...(resolved.includes(undefined) || (requestBody && !body) ? [LOST_REFERENCE] : []),
      ...parameters.flatMap((parameter) => parameterWarnings(parameter, document)),
      ...typeWarnings('its body', preferredMedia(dereference(requestBody, document) ?? {}).media, document),
    ],
  };
}

function parameterWarnings(parameter: Parameter, document: object): string[] {
  const { name, in: location, required, style } = parameter;
  if (location === 'cookie') {
    const message = `It needs the cookie ${name}, which no argument can set. The caller has to send it, or give it with --header 'Cookie: ${name}=…'.`;
    return required ? [message] : [];
  }
  if (!/^(path|query|header|body|formData)$/.test(location)) {
    return [
      `Its parameter ${name} is left out, as "in: ${location}" is no place. Write path, query or header.`,
    ];
  }
  const isUnsupported = style === 'matrix' || style === 'label';
  return [
    ...(isUnsupported
      ? [`Its parameter ${name} has the style ${style}, which calls do not write. Pass it written out.`]
      : []),
    ...typeWarnings(`its parameter ${name}`, parameter.schema ? parameter : { schema: parameter }, document),
  ];
}

const KNOWN_TYPE = /^(string|number|integer|boolean|object|array|null|file)$/;

/** Names each `type` that JSON Schema does not have, such as `Integer`. The value is left open. */
function typeWarnings(subject: string, media: Media | undefined, document: object): string[] {
  const warnings: string[] = [];
  const seen = new Set<unknown>();
  const visit = (given: JsonSchema | undefined, place: string): void => {
    // A validator library's schema has keys of its own.
    if (typeof given !== 'object' || seen.has(given) || isSchema(given)) return;
    seen.add(given);
    const { type, properties, items, allOf, anyOf, oneOf } = dereference(given, document) ?? {};
    const unknown = [type].flat().find((each) => isText(each) && !KNOWN_TYPE.test(each));
    if (unknown) {
      warnings.push(
        `Its OpenAPI operation gives ${place} the type ${unknown}, which does not exist, so any value is offered. ` +
          'Write string, number, integer, boolean, object or array.',
      );
    }
    for (const [name, each] of Object.entries(properties ?? {}))
      visit(each, `the field ${name} of ${subject}`);
    for (const each of [items, ...listOf(allOf), ...listOf(anyOf), ...listOf(oneOf)]) visit(each, place);
  };
  visit(media?.schema as JsonSchema | undefined, subject);
  return warnings;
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
