import type { JsonSchema, Module } from '@x/core';
import { readStyle, type SharedSchemas, type Style } from '@x/core/internal';
import { withoutFileObjects } from '../inputs/file-inputs';
import type { RouteInput } from '../route-input';
import type { ModuleRoute, RequestLayout } from '../route-module';

/** All of an operation that does not depend on how its path is spelled. */
export interface Operation {
  /** The schemas of the path's parameters, by name. */
  pathSchemas: ReadonlyMap<string | null, JsonSchema>;
  /** Those in the query and the headers. */
  parameters: object[];
  heading: object;
  exchange: object;
}

interface Input extends RouteInput {
  schema: JsonSchema;
  required: boolean;
  style: Style | undefined;
}

/** Puts a tool's flat inputs back where the request has them, under the request's names. */
export function describeOperation(module: Module, route: ModuleRoute, shared: SharedSchemas): Operation {
  const { description, documentation, tags, metadata } = module;
  const layout = (metadata.http_layout ?? {}) as Partial<RequestLayout>;
  const { properties = {}, required = [] } = shared.adopt(module.inputSchema, 'input');
  const inputsIn = (place: RouteInput['in']): Input[] =>
    route.inputs
      .filter((input) => input.in === place)
      .map((input) => ({
        ...input,
        schema: properties[input.key] ?? {},
        required: required.includes(input.key),
        style: readStyle(layout.styledSchema?.properties?.[input.key]),
      }));

  const [summary = '', ...more] = description.split('\n');
  const details = [more.join('\n').trim(), documentation].filter(Boolean).join('\n\n');
  const output = module.outputSchema ?? route.output;
  const content = output && { 'application/json': { schema: shared.adopt(output, 'output') } };
  const body = inputsIn('body');
  return {
    pathSchemas: new Map(inputsIn('path').map(({ name, schema }) => [name, schema])),
    parameters: [
      ...[...inputsIn('query'), ...inputsIn('header')].map(parameterOf),
      ...Object.entries(layout.headers ?? {}).map(([name, value]) =>
        describeParameter({ name, in: 'header', required: true }, { type: 'string', const: value }),
      ),
    ],
    heading: {
      summary,
      ...(details && { description: details }),
      ...(tags.length > 0 && { tags: [...tags] }),
      ...(/^deprecated\b/i.test(summary) && { deprecated: true }),
    },
    exchange: {
      ...(body.length > 0 && { requestBody: requestBodyOf(body, route, layout) }),
      // A scan runs no handler, so it knows no status.
      responses: {
        '2XX': { description: 'Success', ...(content && { content }) },
        default: { description: 'Any other response' },
      },
    },
  };
}

export function describeParameter(
  head: { name: string; in: string; required: boolean },
  { description, ...schema }: JsonSchema,
): object {
  return { ...head, ...(description && { description }), schema };
}

const SERIALIZATIONS: Partial<Record<Style, object>> = {
  commaDelimited: { style: 'form', explode: false },
  spaceDelimited: { style: 'spaceDelimited', explode: false },
  pipeDelimited: { style: 'pipeDelimited', explode: false },
  exploded: { style: 'form', explode: true },
  deepObject: { style: 'deepObject', explode: true },
};

/** Describes the spelling that the tool itself sends. */
function parameterOf(input: Input): object {
  const { key, name, in: place, schema, required } = input;
  const head = { name: name ?? key, in: place, required };
  const objectStyle = place === 'header' ? 'json' : 'deepObject';
  const isObject = [schema, ...(schema.anyOf ?? [])].some(({ type }) => type?.includes('object'));
  // The keys of an exploded form are the query's own, which is how OpenAPI spells a whole query.
  const style = name === null ? 'exploded' : (input.style ?? (isObject ? objectStyle : undefined));
  if (style === 'json' && schema.type !== 'string') {
    const { description, ...content } = schema;
    return {
      ...head,
      ...(description && { description }),
      content: { 'application/json': { schema: content } },
    };
  }
  const isPacked = style && place === 'query' && schema.type !== 'string';
  return { ...describeParameter(head, schema), ...(isPacked && SERIALIZATIONS[style]) };
}

function requestBodyOf(inputs: readonly Input[], route: ModuleRoute, layout: Partial<RequestLayout>): object {
  const { bodyType = 'application/json' } = layout;
  const whole = inputs.find(({ name }) => name === null);
  const fields = inputs.flatMap(({ name, ...field }) => (name === null ? [] : [{ ...field, name }]));
  // In JSON, an object that looks like a file is just that object.
  const sent = /json/i.test(bodyType) ? (schema: JsonSchema) => schema : withoutFileObjects;
  const required = fields.filter((field) => field.required).map(({ name }) => name);
  const ofFields = {
    type: 'object',
    properties: Object.fromEntries(fields.map(({ name, schema }) => [name, sent(schema)])),
    ...(required.length > 0 && { required }),
    ...(route.open.includes('body') && { additionalProperties: true }),
  };
  const parts = [...(whole ? [sent(whole.schema)] : []), ...(fields.length ? [ofFields] : [])];
  return {
    required: inputs.some((input) => input.required),
    content: { [bodyType]: { schema: parts.length > 1 ? { allOf: parts } : parts[0] } },
  };
}
