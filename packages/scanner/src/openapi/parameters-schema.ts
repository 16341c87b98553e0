import type { JsonSchema } from '@x/core';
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

const SEPARATORS: Record<string, string> = {
  csv: 'commas',
  form: 'commas',
  ssv: 'spaces',
  spaceDelimited: 'spaces',
  tsv: 'tabs',
  pipes: '|',
  pipeDelimited: '|',
};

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
  };

  const fields = Object.entries(schema.properties ?? {});
  if (parameter.in === 'query' && style === 'form' && explode && fields.length) {
    return fields.map(([field, each]) => ({
      name: field,
      schema: { ...each, $defs: schema.$defs },
      required: required && !!schema.required?.includes(field),
    }));
  }
  const spelling = spellingOf(parameter, schema);
  const text = [schema.description, spelling].filter(Boolean).join(' ');
  return [{ name, required, schema: spelling ? { type: 'string', description: text } : schema }];
}

/** A tool sends a list by repeating its name, so a value that is packed some other way is asked for as text. */
function spellingOf(parameter: Parameter, { type, items }: JsonSchema): string | undefined {
  if (parameter.content) return `Written as ${preferredMedia(parameter).type ?? 'text'}.`;
  if (type !== 'array' || items?.format === 'binary') return undefined;
  const { schema, style = 'form', explode = style === 'form', collectionFormat = 'csv' } = parameter;
  if (schema && explode && parameter.in === 'query') return undefined;
  const separator = schema ? (SEPARATORS[style] ?? 'commas') : SEPARATORS[collectionFormat];
  const choices = items?.enum ? ` Each is one of: ${items.enum.join(', ')}.` : '';
  return separator && `Values separated by ${separator}.${choices}`;
}
