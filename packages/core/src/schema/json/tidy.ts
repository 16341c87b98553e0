import { filterEntries, withoutUndefined } from '../../records';
import { typesOf, type JsonSchema } from '../json-schema';
import { intersectionOf } from './intersection-of';
import { toJsonValue } from './json-value';
import { saysOnly } from './keywords';
import { portablePattern } from './pattern';
import { mapSubschemas } from './subschemas';
import { unionOf } from './union-of';
import { withoutNegationsOf } from './without-negations-of';

const WELL_KNOWN_FORMATS = new Set([
  'email',
  'uuid',
  'uri',
  'date-time',
  'date',
  'time',
  'duration',
  'ipv4',
  'ipv6',
  'hostname',
]);

/** Beside a well-known format, a longer pattern is taken to spell out that format. */
const MAX_PATTERN_BESIDE_FORMAT = 60;

const BOUNDS = new Set(['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum']);

/** Makes a schema short and fit for every client. The result accepts no less, and shares no object with it. */
export function tidy(schema: JsonSchema): JsonSchema {
  return toJsonValue(completed(simplified(schema))) as JsonSchema;
}

function simplified(schema: JsonSchema): JsonSchema {
  const safe = withoutNegationsOf(schema, (part) => !!part.pattern && !withoutNoise(part).pattern);
  const { allOf = [], ...own } = withoutNoise(mapSubschemas(safe, simplified));
  const { anyOf, ...beside } = own;
  const shortened = anyOf && saysOnly(beside, '$defs') ? { ...unionOf(anyOf), ...beside } : own;
  return allOf.length ? intersectionOf([...allOf, shortened]) : shortened;
}

function withoutNoise(schema: JsonSchema): JsonSchema {
  const { format = '', pattern } = schema;
  const spellsOutFormat =
    WELL_KNOWN_FORMATS.has(format) && (pattern?.length ?? 0) > MAX_PATTERN_BESIDE_FORMAT;
  return withoutUndefined({
    ...filterEntries(schema, (keyword, value) => !saysNothing(keyword, value)),
    pattern: pattern && !spellsOutFormat ? portablePattern(pattern) : undefined,
  });
}

function saysNothing(keyword: string, value: unknown): boolean {
  if (BOUNDS.has(keyword)) return Math.abs(Number(value)) >= Number.MAX_SAFE_INTEGER;
  return (keyword === 'minLength' || keyword === 'minItems') && value === 0;
}

/** Some model APIs refuse an array without `items`, or an object without `properties`. */
function completed(schema: JsonSchema): JsonSchema {
  const complete = mapSubschemas(schema, completed);
  if (typesOf(schema).includes('object')) complete.properties ??= {};
  if (typesOf(schema).includes('array')) complete.items ??= {};
  return complete;
}
