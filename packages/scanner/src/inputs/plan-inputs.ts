import type { JsonSchema } from '@x/core';
import { hasStyles, readStyle, type Style } from '@x/core/internal';
import type { Route } from '../adapter';
import { isReservedHeader } from '../headers/is-reserved-header';
import { parametersOf, type ParameterPart, type PathParameter } from '../paths/path-part';
import type { InputLocation, RouteFacts } from '../route-facts';
import { takesBody, type Field, type OpenPart } from '../route-input';
import type { ScanOptions } from '../scan-options';
import { admittedTypes } from './admitted-types';
import { assignKeys } from './assign-keys';
import { bodyKindOf, type BodyKind } from './body-kind';
import { holdsFiles, holdsOnlyFiles, withFileObjects } from './file-inputs';
import { withIdsAsText } from './ids-as-text';
import { mergeFields, withStoredTypes, type MergedFields } from './merge-fields';
import { SharedDefinitions } from './shared-definitions';

export interface PlannedInput extends Field {
  key: string;
  /** The JSON types that its schema names, or `any`. */
  types: ReadonlySet<string>;
}

/** A tool's flat inputs, and how they map to the request. */
export interface InputPlan {
  inputSchema: JsonSchema;
  /** The path's inputs come first, in the order of its parameters. */
  inputs: PlannedInput[];
  byKey: ReadonlyMap<string, PlannedInput>;
  pathKeys: [ParameterPart, string][];
  /** Where an argument goes that the schema doesn't name. The app judges it. */
  extrasGoTo: 'body' | 'query';
  bodyType: string;
  /** The body's fields that take only files. Null stands for the whole body. */
  fileNames: ReadonlySet<string | null>;
  /** The route reads fields from its body, so it expects an object, even an empty one. */
  alwaysHasBody: boolean;
  /** The parts of the request from which the route may read more than is known. */
  open: OpenPart[];
  /** Some value has to be written in a style of its own. */
  hasStyles: boolean;
  /** By name. */
  queryStyles: ReadonlyMap<string | null, Style>;
}

const UNKNOWN: Record<'body' | 'query', JsonSchema> = {
  body: { description: 'The request body. Its fields are not known.', type: 'object' },
  query: { description: 'Query parameters, if the route takes any.', type: 'object' },
};

const RAW: Partial<Record<BodyKind, JsonSchema>> = {
  text: { description: 'The request body.', type: 'string' },
  bytes: { description: 'The request body.', type: 'string', format: 'binary' },
};

/** Works out a route's inputs from what the sources say, most trusted first. */
export function planInputs(route: Route, facts: readonly RouteFacts[], options: ScanOptions = {}): InputPlan {
  const definitions = new SharedDefinitions();
  const merged = (location: InputLocation): MergedFields =>
    mergeFields(
      location,
      facts.flatMap(({ source, inputs }) => {
        const schema = inputs?.[location];
        return schema
          ? [{ source, schema: definitions.adopt(withIdsAsText(schema, location), location) }]
          : [];
      }),
    );

  const [path, query, header] = [merged('path'), merged('query'), merged('header')];
  const body = ['GET', 'HEAD'].includes(route.method)
    ? { fields: [], open: false }
    : withStoredTypes(merged('body'), facts);
  const bodyType = bodyTypeOf(facts, body.fields);
  const raw = RAW[bodyKindOf(bodyType)];
  const bodyFields = takesBody(route.method) ? orUnknown('body', body, raw) : body.fields;
  const parameters = parametersOf(route.template ?? []);
  const inputs = assignKeys([
    ...parameters.map((parameter) => pathField(parameter, path.fields)),
    ...bodyFields.map((field) => ({ ...field, schema: withFileObjects(field.schema) })),
    ...orUnknown('query', query),
    ...header.fields.filter(({ name }) => !isReservedHeader(name ?? '', options)),
  ]).map((input) => ({ ...input, types: admittedTypes(input.schema, definitions.all) }));

  const fileNames = new Set(
    bodyFields.filter(({ schema }) => holdsOnlyFiles(schema)).map(({ name }) => name),
  );
  const whole = inputs.find((input) => input.in === 'body' && input.name === null);
  const hasFields = whole ? whole.types.has('object') && !fileNames.size : bodyFields.length > 0;
  const extrasGoTo = hasFields && (route.method !== 'DELETE' || body.fields.length) ? 'body' : 'query';
  const extras = extrasGoTo === 'body' ? body : query;
  const required = inputs.filter((input) => input.required).map(({ key }) => key);
  const inputSchema: JsonSchema = {
    type: 'object',
    properties: Object.fromEntries(inputs.map(({ key, schema }) => [key, schema])),
    ...(required.length && { required }),
    ...(extras.open && extras.fields.length && { additionalProperties: true }),
    ...(Object.keys(definitions.all).length && { $defs: definitions.all }),
  };
  const open = (['body', 'query'] as const).filter((part) =>
    part === 'body' ? body.open && bodyFields.length && !raw : query.open,
  );
  return {
    inputSchema,
    inputs,
    byKey: new Map(inputs.map((input) => [input.key, input])),
    pathKeys: parameters.map(({ part }, index) => [part, inputs[index]?.key ?? part.name]),
    extrasGoTo,
    bodyType,
    fileNames,
    alwaysHasBody: hasFields && (!whole || route.method !== 'DELETE'),
    open,
    ...planStyles(inputSchema, inputs),
  };
}

export function planStyles(
  inputSchema: JsonSchema,
  inputs: readonly Field[],
): Pick<InputPlan, 'hasStyles' | 'queryStyles'> {
  const styles = inputs.flatMap(({ in: location, name, schema }) => {
    const style = readStyle(schema);
    return location === 'query' && style ? [[name, style] as const] : [];
  });
  return { hasStyles: hasStyles(inputSchema), queryStyles: new Map(styles) };
}

function bodyTypeOf(facts: readonly RouteFacts[], fields: readonly Field[]): string {
  // A text or raw parser that all routes share makes no fields, so a route that reads some has another one.
  const hasNames = fields.some(({ name }) => name !== null);
  const stated = facts.find(
    ({ source, bodyType }) => bodyType && !(source === 'path' && hasNames && RAW[bodyKindOf(bodyType)]),
  )?.bodyType;
  const file = fields.find(({ schema }) => holdsFiles(schema));
  const isText = fields.some(({ name, schema }) => name === null && schema.type === 'string');
  const forText = isText ? facts.find((each) => each.textBodyType)?.textBodyType : undefined;
  if (!file) return stated ?? forText ?? 'application/json';
  // An app's form parser is there for its other routes: it can't take a file.
  if (stated && bodyKindOf(stated) !== 'urlencoded') return stated;
  return file.name === null ? '*/*' : 'multipart/form-data';
}

function orUnknown(location: 'body' | 'query', { fields, open }: MergedFields, raw?: JsonSchema): Field[] {
  if (fields.length || !open) return fields;
  const schema = raw ?? { ...UNKNOWN[location], properties: {}, additionalProperties: true };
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
