import { toJsonSchema, type JsonSchema } from '@x/core';
import { withParameterStyle, type ClassSchemaOptions, type InputLocation, type RouteFacts } from '@x/scanner';
import type { ApiParameter, ApiValue } from '../app/api-options';
import type { Handler } from '../app/find-handlers';
import { metadataOf } from '../app/metadata-of';
import { embedded, fieldSchema, opened } from '../schemas/field-schema';
import { documentedSchema } from '../swagger/documented-schema';
import { extraModelsOf, modelSchema } from './model-schema';

const LOCATIONS: readonly string[] = ['path', 'query', 'body', 'header'] satisfies InputLocation[];

/** What Swagger's decorators on a handler and its controller say. Nothing enforces any of it. */
export function operationFacts(handler: Handler): RouteFacts[] {
  const { controller, implementation } = handler;
  const { summary, description, operationId, deprecated } = metadataOf(implementation, 'apiOperation') ?? {};
  const consumes = metadataOf(implementation, 'apiConsumes') ?? metadataOf(controller, 'apiConsumes') ?? [];
  const parameters = [
    ...(metadataOf(implementation, 'apiParameters') ?? []),
    ...(metadataOf(controller, 'apiHeaders') ?? []),
  ];
  return [
    {
      source: 'openapi',
      name: operationId,
      description: [...new Set([summary, description])].filter(Boolean).join('\n\n') || undefined,
      deprecated,
      bodyType: consumes.includes('application/json') ? undefined : consumes[0],
      output: outputOf(handler),
    },
    ...parameters
      .filter((parameter) => LOCATIONS.includes(parameter.in))
      .map((parameter) => parameterFacts(parameter, handler)),
  ];
}

function parameterFacts(parameter: ApiParameter, handler: Handler): RouteFacts {
  const { in: location, name, required } = parameter;
  // `@ApiBody()` has this type when it is given none.
  const value =
    location === 'body' && parameter.type === String ? { ...parameter, type: undefined } : parameter;
  const described = schemaOf(value, handler, { asText: location !== 'body' });
  // Without a word on it, the app reads what its parser gives, whatever OpenAPI's default is.
  const isStyled = name && (parameter.style ?? parameter.explode) !== undefined;
  const schema = isStyled ? withParameterStyle(described, parameter) : described;
  const isField = name && location !== 'body';
  const isRequired = required === true && schema.default === undefined;
  return {
    source: 'openapi',
    inputs: { [location]: isField ? fieldSchema(name, schema, isRequired) : opened(schema) },
  };
}

function outputOf(handler: Handler): JsonSchema | undefined {
  const responses = {
    ...metadataOf(handler.controller, 'apiResponses'),
    ...metadataOf(handler.implementation, 'apiResponses'),
  };
  const statuses = Object.keys(responses).filter((status) => status.startsWith('2'));
  return (statuses.length ? statuses : ['default'])
    .map((status) => responses[status] ?? {})
    .map(({ content, ...response }) => ({ ...response, ...content?.['application/json'] }))
    .map((response) => schemaOf({ ...response, description: undefined }, handler, { side: 'output' }))
    .find((schema) => Object.keys(schema).length);
}

function schemaOf(value: ApiValue, handler: Handler, options: ClassSchemaOptions): JsonSchema {
  const extra = extraModelsOf(handler);
  const models = { extra, schemaOf: (type: unknown) => embedded(modelSchema(type, options, extra)) };
  return toJsonSchema(documentedSchema(value, models));
}
