import { filterEntries, isRecord, mapValues } from '../../records';
import type { JsonSchema } from '../json-schema';
import { uniqueJson } from './json-value';

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === 'string';
const isFlag: Check = (value) => typeof value === 'boolean';
const isCount: Check = (value) => Number.isInteger(value) && (value as number) >= 0;
const isSchema: Check = (value) => isRecord(value) || isFlag(value);
const isFilled: Check = (value) => Array.isArray(value) && value.length > 0;
const isNames: Check = (value) =>
  Array.isArray(value) && value.every(isText) && new Set(value).size === value.length;

/** What the value of each keyword has to be. */
const CHECKS = new Map(
  (
    [
      [isText, 'title description format pattern contentEncoding contentMediaType'],
      [isFlag, 'uniqueItems deprecated readOnly writeOnly'],
      [isCount, 'minLength maxLength minItems maxItems minProperties maxProperties minContains maxContains'],
      [Number.isFinite, 'minimum maximum exclusiveMinimum exclusiveMaximum'],
      [(value) => Number.isFinite(value) && (value as number) > 0, 'multipleOf'],
      [isSchema, 'items contains unevaluatedItems not if then else contentSchema'],
      [isSchema, 'additionalProperties unevaluatedProperties propertyNames'],
      [isRecord, 'properties patternProperties dependentSchemas'],
      [isFilled, 'enum prefixItems allOf anyOf oneOf'],
      [(value) => isText(value) || (isFilled(value) && isNames(value)), 'type'],
      [isNames, 'required'],
      [(value) => isRecord(value) && Object.values(value).every(isNames), 'dependentRequired'],
      // Ajv's own keywords, which other validators lack and Ajv itself may refuse.
      [() => false, '$async formatMinimum formatMaximum formatExclusiveMinimum formatExclusiveMaximum'],
    ] satisfies [Check, string][]
  ).flatMap(([check, keywords]) => keywords.split(' ').map((keyword) => [keyword, check] as const)),
);

/** A schema's own keywords, less those that the meta-schema refuses, such as `minimum: '1'`. */
export function wellFormed(schema: JsonSchema): JsonSchema {
  const kept = filterEntries(schema, (keyword, value) => CHECKS.get(keyword)?.(value) ?? true);
  return mapValues(kept, (value, keyword) => {
    if (keyword === 'enum') return uniqueJson(value as unknown[]);
    if (/^(properties|patternProperties|dependentSchemas)$/.test(keyword))
      return mapValues(value as Record<string, unknown>, schemaOrOpen);
    return /^(prefixItems|allOf|anyOf|oneOf)$/.test(keyword) ? (value as unknown[]).map(schemaOrOpen) : value;
  });
}

function schemaOrOpen(value: unknown): unknown {
  return isSchema(value) ? value : {};
}
