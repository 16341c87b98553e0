import type { JsonSchema } from '@x/core';
import { styled, type Style } from '@x/core/internal';
import { admittedTypes } from '../inputs/admitted-types';
import { holdsFiles } from '../inputs/file-inputs';
import type { Parameter } from './document';
import { mediaSchema, preferredMedia } from './media-schema';

interface Member {
  name: string;
  schema: JsonSchema;
  required: boolean;
}

/** Swagger 2.0 has a parameter's schema among its other keys. */
const SCHEMA_KEYS = new Set([
  ...['type', 'format', 'items', 'default', 'enum', 'pattern', 'multipleOf', 'uniqueItems'],
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'],
  ...['minLength', 'maxLength', 'minItems', 'maxItems'],
]);

/** By OpenAPI's `style`, for a value that is not exploded, and by Swagger 2.0's `collectionFormat`. */
const DELIMITED = new Map<unknown, Style>([
  ['form', 'commaDelimited'],
  ['simple', 'commaDelimited'],
  ['spaceDelimited', 'spaceDelimited'],
  ['pipeDelimited', 'pipeDelimited'],
  ['csv', 'commaDelimited'],
  ['ssv', 'spaceDelimited'],
  ['pipes', 'pipeDelimited'],
  ['tsv', 'tabDelimited'],
]);

/** One object for the parameters of one part of the request. */
export function parametersSchema(parameters: readonly Parameter[], document: object): JsonSchema {
  const members = parameters.flatMap((parameter) => membersOf(parameter, document));
  const $defs: Record<string, JsonSchema> = {};
  const properties = members.map(({ name, schema: { $defs: own, ...schema } }) => {
    Object.assign($defs, own);
    return [name, schema] as const;
  });
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    required: members.filter(({ required }) => required).map(({ name }) => name),
    ...(Object.keys($defs).length && { $defs }),
  };
}

function membersOf(parameter: Parameter, document: object): Member[] {
  const { name, description, deprecated, style = 'form', explode = true } = parameter;
  const required = parameter.required === true;
  const inline = Object.fromEntries(Object.entries(parameter).filter(([key]) => SCHEMA_KEYS.has(key)));
  const schema: JsonSchema = {
    ...mediaSchema({ schema: inline, ...parameter }, document),
    ...(description && { description }),
    ...(deprecated && { deprecated }),
    ...(parameter.allowEmptyValue && { 'x-allow-empty': true }),
  };

  const fields = Object.entries(schema.properties ?? {});
  if (parameter.in === 'query' && style === 'form' && explode && fields.length) {
    return fields.map(([field, each]) => ({
      name: field,
      schema: { ...each, $defs: schema.$defs },
      required: required && !!schema.required?.includes(field),
    }));
  }
  if (!parameter.content) {
    const declared = parameter.schema ? parameter : { collectionFormat: 'csv', ...parameter };
    return [{ name, required, schema: withParameterStyle(schema, declared) }];
  }
  const { type = 'text' } = preferredMedia(parameter);
  const text = [schema.description, `Written as ${type}.`].filter(Boolean).join(' ');
  const asText: JsonSchema = { type: 'string', description: text };
  return [{ name, required, schema: { ...asText, ...styled(type.includes('json') ? 'json' : undefined) } }];
}

/**
 * Notes on the schema of a list or an object how its OpenAPI parameter has it written, so that calls write it so.
 *
 * @example
 * withParameterStyle({ type: 'array' }, { in: 'query', style: 'pipeDelimited' }); // Sent as `ids=a|b`.
 */
export function withParameterStyle(
  schema: JsonSchema,
  parameter: { in: string; style?: unknown; explode?: unknown; collectionFormat?: unknown },
): JsonSchema {
  const types = admittedTypes(schema, schema.$defs ?? {});
  const { style = parameter.in === 'query' ? 'form' : 'simple', explode = style === 'form' } = parameter;
  const noted = (found: Style | undefined): JsonSchema => ({ ...schema, ...styled(found) });
  if (style === 'deepObject') return noted(style);
  if (holdsFiles(schema) || !(types.has('array') || types.has('object'))) return schema;
  if (parameter.collectionFormat) return noted(DELIMITED.get(parameter.collectionFormat));
  if (!explode) return noted(DELIMITED.get(style));
  const isOnlyObject = [...types].every((type) => type === 'object' || type === 'null');
  return noted(style === 'form' && isOnlyObject ? 'exploded' : undefined);
}
