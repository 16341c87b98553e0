import { toJsonSchema, type JsonSchema } from '@x/core';
import type { InputLocation, RouteFacts } from '@x/scanner';
import { dig, toPlain } from '../evaluation/members';
import type { Opaque } from '../evaluation/values';
import { FILE } from '../schemas/shape';

/** A type as tsoa writes it into the routes that it generates. */
interface Model {
  dataType?: string;
  ref?: string;
  required?: boolean;
  default?: unknown;
  enums?: unknown[];
  array?: Model;
  type?: Model;
  subSchemas?: Model[];
  properties?: Record<string, Model>;
  nestedProperties?: Record<string, Model>;
  additionalProperties?: Model | boolean;
  validators?: Record<string, { value?: unknown }>;
}

const PLACES: Partial<Record<string, InputLocation>> = {
  path: 'path',
  query: 'query',
  queries: 'query',
  header: 'header',
  body: 'body',
  'body-prop': 'body',
  formData: 'body',
};

const SCALARS: Partial<Record<string, JsonSchema>> = {
  string: { type: 'string' },
  boolean: { type: 'boolean' },
  double: { type: 'number' },
  float: { type: 'number' },
  integer: { type: 'integer' },
  long: { type: 'integer' },
  date: { type: 'string', format: 'date' },
  datetime: { type: 'string', format: 'date-time' },
  object: { type: 'object' },
  file: FILE,
};

const documents = new WeakMap<Opaque, object>();

/** What `templateService.getValidatedArgs({ args })` checks. The service was made with the app's models. */
export function tsoaFacts(call: Opaque): RouteFacts[] {
  const [service = call] = call.calls();
  const document =
    documents.get(service) ?? mapModels(Object(toPlain(service.args[0])) as Record<string, Model>);
  documents.set(service, document);
  const parameters = Object(toPlain(dig(call.args[0], 'args'))) as Record<
    string,
    Model & { in: string; name: string }
  >;
  const all = Object.values(parameters);
  const facts = all.flatMap((parameter): RouteFacts[] => {
    const location = PLACES[parameter.in];
    if (!location) return [];
    const isWhole = parameter.in === 'body' || parameter.in === 'queries';
    const model = isWhole
      ? parameter
      : { properties: { [parameter.name]: parameter }, additionalProperties: true };
    const inputs = { [location]: toJsonSchema(convert(model), 'input', { document }) };
    return [
      {
        source: 'validator',
        inputs,
        ...(parameter.in === 'formData' && { bodyType: 'multipart/form-data' }),
      },
    ];
  });
  // A method that is not given the request can read nothing else.
  const none: JsonSchema = { type: 'object', properties: {} };
  const isComplete = all.every((parameter) => !parameter.in.startsWith('request'));
  return isComplete ? [...facts, { source: 'types', inputs: { query: none, body: none } }] : facts;
}

function mapModels(models: Record<string, Model>): Record<string, JsonSchema> {
  return Object.fromEntries(Object.entries(models).map(([name, model]) => [name, convert(model)]));
}

function convert(model: Model): JsonSchema {
  const limits = Object.entries(model.validators ?? {}).filter(([name]) =>
    /^(min|max)(imum|Length|Items)$|^pattern$/.test(name),
  );
  return {
    ...convertType(model),
    ...Object.fromEntries(limits.map(([name, { value }]) => [name, value])),
    ...(model.default !== undefined && { default: model.default }),
  };
}

function convertType({ dataType = '', ref, enums, array, type, subSchemas, ...object }: Model): JsonSchema {
  const properties = object.properties ?? object.nestedProperties;
  if (ref) return { $ref: `#/${encodeURIComponent(ref)}` };
  if (type) return convert(type);
  if (enums) return { enum: enums };
  if (array) return { type: 'array', items: convert(array) };
  if (subSchemas) {
    const branches = subSchemas.filter((each) => each.dataType !== 'undefined').map(convert);
    return dataType === 'union' ? { anyOf: branches } : { allOf: branches };
  }
  if (!properties) return SCALARS[dataType] ?? {};
  const { additionalProperties: others } = object;
  return {
    type: 'object',
    properties: mapModels(properties),
    required: Object.keys(properties).filter((name) => properties[name]?.required),
    ...(others && { additionalProperties: others === true || convert(others) }),
  };
}
