import { filterEntries, isRecord, withoutUndefined } from '../../records';
import { jsonTypeOf, typesOf, type JsonSchema } from '../json-schema';
import { sameJson, toJsonValue } from '../json/json-value';
import { annotationsOf, isOpen } from '../json/keywords';
import { readJsonSchema } from '../json/read-json-schema';
import { orNull } from '../json/union-of';

/** The keywords by which metadata may tell what a refinement checks. */
const CONSTRAINT =
  /^(format|pattern|enum|multipleOf|uniqueItems|content(Encoding|MediaType)|(min|max)(imum|Length|Items|Properties)|exclusiveM(in|ax)imum)$/;
const STRUCTURE = /^(type|properties|required|additionalProperties|items|(any|one|all)Of)$/;

const CLOCK_TOLERANCE_MS = 60_000;

/**
 * Adds what the author wrote about a schema, in JSON Schema's or OpenAPI's words. It fills gaps, and never
 * overrules what the validator is known to check.
 */
export function withMetadata(schema: JsonSchema, metadata: unknown): JsonSchema {
  if (!isRecord(metadata) || !Object.keys(withoutUndefined(metadata)).length) return schema;
  const written = readJsonSchema({ ...metadata, nullable: undefined });
  const sameType = typesOf(written).every((type) => typesOf(schema).includes(type));
  const gaps = filterEntries(written, (keyword) =>
    isOpen(schema)
      ? STRUCTURE.test(keyword) || CONSTRAINT.test(keyword)
      : sameType && CONSTRAINT.test(keyword),
  );
  const filled = { ...schema, ...gaps, ...schema, ...annotationsOf(written) };
  const takesNull = isOpen(schema) ? metadata.nullable === true : typesOf(schema).includes('null');
  return takesNull && (gaps.type ?? gaps.enum) ? orNull(filled) : filled;
}

/** Adds a default, unless it is computed, or is of the type that a transform gives. */
export function withDefault(schema: JsonSchema, given: unknown): JsonSchema {
  const value = toJsonValue(given);
  const types = typesOf(schema).map((type) => (type === 'integer' ? 'number' : type));
  const fits = value !== undefined && (!types.length || types.some((type) => type === jsonTypeOf(value)));
  return fits ? { ...schema, default: value } : schema;
}

/** For a library that hides whether a default is a constant: gives it unless it is random or the time. */
export function steadyValue(read: () => unknown): unknown {
  try {
    const value = toJsonValue(read());
    const time = typeof value === 'string' ? Date.parse(value) : value;
    const isNow = typeof time === 'number' && Math.abs(time - Date.now()) < CLOCK_TOLERANCE_MS;
    return !isNow && sameJson(value, read()) ? value : undefined;
  } catch {
    return undefined;
  }
}
