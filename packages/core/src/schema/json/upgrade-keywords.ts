import { filterEntries, isRecord, withoutUndefined } from '../../records';
import type { JsonSchema } from '../json-schema';
import { matching } from './pattern';
import { BIGINT, DATE, FILE, NEVER } from './shapes';

type Keywords = Record<string, unknown>;

/** These serve references, which are resolved apart, or mean nothing outside OpenAPI. */
const DROPPED = new Set([
  ...['$schema', '$id', 'id', '$anchor', '$dynamicAnchor', '$recursiveAnchor', '$vocabulary', '$comment'],
  ...['$defs', 'definitions', '$ref', '$dynamicRef', '$recursiveRef'],
  ...['nullable', 'x-nullable', 'xml', 'externalDocs'],
]);

const JSON_TYPES = new Set<unknown>(['string', 'number', 'integer', 'boolean', 'object', 'array', 'null']);

/** The types that Swagger 2 and TypeBox add. */
const FOREIGN_TYPES = new Map<unknown, JsonSchema>([
  ['file', FILE],
  ['Uint8Array', FILE],
  ['Date', DATE],
  ['bigint', BIGINT.input],
  ['undefined', NEVER],
  ['void', NEVER],
]);

const UPGRADES = [types, bounds, tuples, examples, dependencies, requiredFlags, discriminator];

/** Rewrites one schema's own keywords from an older draft, OpenAPI or TypeBox into 2020-12. */
export function upgradeKeywords(schema: Keywords): JsonSchema {
  const kept = filterEntries(schema, (keyword) => !DROPPED.has(keyword));
  return withoutUndefined(UPGRADES.reduce((keywords, upgrade) => upgrade(keywords), kept));
}

function types(schema: Keywords): Keywords {
  const { type, ...rest } = schema;
  if ([type].flat().every((name) => JSON_TYPES.has(name))) return schema;
  if (type !== 'RegExp') return { ...FOREIGN_TYPES.get(type), ...rest };
  const { source, flags, ...others } = rest;
  return { type: 'string', ...matching({ source: String(source), flags: String(flags) }), ...others };
}

function bounds(schema: Keywords): Keywords {
  const upgraded = { ...schema };
  for (const [inclusive, exclusive] of [
    ['minimum', 'exclusiveMinimum'],
    ['maximum', 'exclusiveMaximum'],
  ] as const) {
    if (schema[exclusive] === false) upgraded[exclusive] = undefined;
    if (schema[exclusive] === true)
      [upgraded[exclusive], upgraded[inclusive]] = [schema[inclusive], undefined];
  }
  return upgraded;
}

function tuples({ additionalItems, ...schema }: Keywords): Keywords {
  const listed = Array.isArray(schema.items) ? { prefixItems: schema.items, items: additionalItems } : {};
  const upgraded: Keywords = { ...schema, ...listed };
  const length = Array.isArray(upgraded.prefixItems) ? upgraded.prefixItems.length : 0;
  if (!length) upgraded.prefixItems = undefined;
  if (upgraded.items !== false) return upgraded;
  return { ...upgraded, items: undefined, maxItems: Math.min(length, Number(schema.maxItems ?? length)) };
}

function examples({ example, ...schema }: Keywords): Keywords {
  const listed = isRecord(schema.examples)
    ? Object.values(schema.examples).map((each) => (isRecord(each) && 'value' in each ? each.value : each))
    : [schema.examples ?? []].flat();
  const all = example === undefined ? listed : [example, ...listed];
  return { ...schema, examples: all.length ? all : undefined };
}

function dependencies({ dependencies: given, ...schema }: Keywords): Keywords {
  if (!isRecord(given)) return schema;
  const those = (areLists: boolean): Keywords | undefined => {
    const found = filterEntries(given, (_name, value) => Array.isArray(value) === areLists);
    return Object.keys(found).length ? found : undefined;
  };
  return { ...schema, dependentRequired: those(true), dependentSchemas: those(false) };
}

/** Draft 3, and many a hand-written schema, put `required: true` on the property. */
function requiredFlags(schema: Keywords): Keywords {
  const flagged = Object.entries(isRecord(schema.properties) ? schema.properties : {})
    .filter(([, property]) => isRecord(property) && property.required === true)
    .map(([name]) => name);
  const listed: unknown[] = Array.isArray(schema.required) ? schema.required : [];
  const required = [...new Set([...listed, ...flagged])];
  return { ...schema, required: required.length ? required : undefined };
}

/** A discriminator picks among branches that may overlap, which `oneOf` alone would refuse. */
function discriminator({ discriminator: given, ...schema }: Keywords): Keywords {
  return given && !schema.anyOf ? { ...schema, oneOf: undefined, anyOf: schema.oneOf } : schema;
}
