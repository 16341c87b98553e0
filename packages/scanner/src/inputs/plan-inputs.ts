import type { JsonSchema } from '@x/core';
import type { Route } from '../adapter';
import { parametersOf, type PathParameter } from '../paths/path-part';
import { isReservedHeader } from '../request/request-headers';
import type { InputLocation, RouteFacts } from '../route-facts';
import { assignKeys } from './assign-keys';
import { holdsFiles, withFileObjects } from './file-inputs';
import { mergeFields, type MergedFields } from './merge-fields';
import { takesBody, type Field, type OpenPart } from './route-input';
import { SharedDefinitions } from './shared-definitions';

export interface PlannedInput extends Field {
  key: string;
}

/** A tool's flat inputs, and how they map to the request. */
export interface InputPlan {
  inputSchema: JsonSchema;
  /** The path's inputs come first, in the order of its parameters. */
  inputs: PlannedInput[];
  /** Where an argument goes that the schema doesn't name. The app judges it. */
  extrasGoTo: 'body' | 'query';
  bodyType: string;
  /** The parts of the request from which the route may read more than is known. */
  open: OpenPart[];
}

const UNKNOWN: Record<'body' | 'query', JsonSchema> = {
  body: { description: 'The request body. Its fields are not known.', type: 'object' },
  query: { description: 'Query parameters, if the route takes any.', type: 'object' },
};

/** Works out a route's inputs from what the sources say, most trusted first. */
export function planInputs(route: Route, facts: readonly RouteFacts[]): InputPlan {
  const definitions = new SharedDefinitions();
  const merged = (location: InputLocation): MergedFields =>
    mergeFields(
      location,
      facts.flatMap(({ source, inputs }) => {
        const schema = inputs?.[location];
        return schema ? [{ source, schema: definitions.adopt(schema, location) }] : [];
      }),
    );

  const [path, query, header] = [merged('path'), merged('query'), merged('header')];
  const body = ['GET', 'HEAD'].includes(route.method) ? { fields: [], open: false } : merged('body');
  const bodyFields = takesBody(route.method) ? orUnknown('body', body) : body.fields;
  const inputs = assignKeys([
    ...parametersOf(route.template ?? []).map((parameter) => pathField(parameter, path.fields)),
    ...bodyFields.map((field) => ({ ...field, schema: withFileObjects(field.schema) })),
    ...orUnknown('query', query),
    ...header.fields.filter(({ name }) => !isReservedHeader(name ?? '')),
  ]);

  const extrasGoTo =
    bodyFields.length && !(route.method === 'DELETE' && !body.fields.length) ? 'body' : 'query';
  const extras = extrasGoTo === 'body' ? body : query;
  const required = inputs.filter((input) => input.required).map(({ key }) => key);
  const inputSchema: JsonSchema = {
    type: 'object',
    properties: Object.fromEntries(inputs.map(({ key, schema }) => [key, schema])),
    ...(required.length && { required }),
    ...(extras.open && extras.fields.length && { additionalProperties: true }),
    ...(Object.keys(definitions.all).length && { $defs: definitions.all }),
  };
  const bodyType = facts.find((each) => each.bodyType)?.bodyType ?? impliedBodyType(bodyFields);
  const open = (['body', 'query'] as const).filter((part) =>
    part === 'body' ? body.open && bodyFields.length : query.open,
  );
  return { inputSchema, inputs, extrasGoTo, bodyType, open };
}

function impliedBodyType(fields: readonly Field[]): string {
  const file = fields.find(({ schema }) => holdsFiles(schema));
  if (!file) return 'application/json';
  return file.name === null ? 'application/octet-stream' : 'multipart/form-data';
}

function orUnknown(location: 'body' | 'query', { fields, open }: MergedFields): Field[] {
  if (fields.length || !open) return fields;
  const schema = { ...UNKNOWN[location], properties: {}, additionalProperties: true };
  return [{ in: location, name: null, source: 'path', schema, required: false }];
}

function pathField({ part, optional }: PathParameter, stated: readonly Field[]): Field {
  const known = stated.find(({ name }) => name === part.name);
  const schema: JsonSchema = { ...known?.schema };
  if (!schema.type && !schema.anyOf && !schema.oneOf && !schema.enum) schema.type = 'string';
  if (schema.type === 'string' && part.pattern) schema.pattern ??= `^(?:${part.pattern})$`;
  if (part.type === 'wildcard') schema.description ??= 'The rest of the path. It may hold slashes.';
  return { in: 'path', name: part.name, source: known?.source ?? 'path', schema, required: !optional };
}
