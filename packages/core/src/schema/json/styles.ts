import { typesOf, type JsonSchema } from '../json-schema';
import { allSchemasIn, mapSubschemas } from './subschemas';

/** The styles that make one text of a list or an object, with what stands between the items. */
export const DELIMITERS = {
  commaDelimited: ',',
  spaceDelimited: ' ',
  pipeDelimited: '|',
  tabDelimited: '\t',
} as const;

/**
 * How a value has to be written into a request, where its type does not tell. A schema notes it as `x-style`,
 * so it passes through every merge and into bindings. Clients are not shown it.
 *
 * - `exploded`: each key of the object is a parameter of its own.
 * - `deepObject`: `filter[name]=x`.
 * - `json`: JSON as text.
 * - `truthy`: the app takes any text but the empty one for true, `false` included.
 * - `unquoted`: digits that a tool takes as text, and a JSON body has as a number.
 */
export type Style = keyof typeof DELIMITERS | 'exploded' | 'deepObject' | 'json' | 'truthy' | 'unquoted';

export function styled(style: Style | undefined): JsonSchema {
  return style ? { 'x-style': style } : {};
}

export function readStyle(schema: JsonSchema | undefined): Style | undefined {
  return schema?.['x-style'] as Style | undefined;
}

export function findDelimiter(style: Style | undefined): string | undefined {
  return style && Object.hasOwn(DELIMITERS, style) ? DELIMITERS[style as keyof typeof DELIMITERS] : undefined;
}

export function hasStyles(schema: JsonSchema): boolean {
  return allSchemasIn(schema).some(readStyle);
}

export function withoutStyles(schema: JsonSchema): JsonSchema {
  const plain = mapSubschemas(schema, withoutStyles);
  delete plain['x-style'];
  return plain;
}

/** Widens a schema to what a call may send beside what is offered: a number for digits, a list already joined. */
export function withOtherSpellings(schema: JsonSchema): JsonSchema {
  const wide = mapSubschemas(schema, withOtherSpellings);
  const types = typesOf(schema);
  const isDigits = schema.format === 'int64' && types.includes('string');
  const other = isDigits ? 'integer' : findDelimiter(readStyle(schema)) && 'string';
  return other && types.length && !types.includes(other) ? { ...wide, type: [...types, other] } : wide;
}
