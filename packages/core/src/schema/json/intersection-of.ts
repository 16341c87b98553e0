import { mapValues } from '../../records';
import { typesOf, type JsonSchema, type JsonType } from '../json-schema';
import { sameJson } from './json-value';
import { isAnnotation, isOpen } from './keywords';

/** The meaning of these depends on the keywords beside them, so a schema with one is not merged. */
const CONTEXTUAL = ['prefixItems', 'patternProperties', 'if', 'contains'];

/**
 * Accepts what all the parts accept, as one schema where they can be merged, and else with `allOf`.
 * A later part's annotations win.
 */
export function intersectionOf(parts: readonly JsonSchema[]): JsonSchema {
  let merged: JsonSchema = {};
  const apart: JsonSchema[] = [];
  for (const { allOf = [], ...part } of parts) {
    const both = merge(merged, part);
    if (both) merged = both;
    apart.push(...(both ? [] : [part]), ...allOf);
  }
  return apart.length ? { ...merged, allOf: apart } : merged;
}

function merge(a: JsonSchema, b: JsonSchema): JsonSchema | undefined {
  const contextual = CONTEXTUAL.some((keyword) => keyword in a || keyword in b);
  if (contextual && hasMembers(a) && hasMembers(b)) return undefined;

  const merged = { ...a, ...b };
  for (const keyword of Object.keys(b)) {
    if (!(keyword in a) || isAnnotation(keyword) || sameJson(a[keyword], b[keyword])) continue;
    merged[keyword] = mergeKeyword(keyword, a, b);
    if (merged[keyword] === undefined) return undefined;
  }
  // Libraries let each side of an intersection have the other's keys, which `allOf` would refuse.
  const oneSided = a.additionalProperties === undefined || b.additionalProperties === undefined;
  if (oneSided && mayNameKeys(a) && mayNameKeys(b)) delete merged.additionalProperties;
  return merged;
}

function mayNameKeys(schema: JsonSchema): boolean {
  return ['properties', 'anyOf', '$ref'].some((keyword) => keyword in schema);
}

function hasMembers(schema: JsonSchema): boolean {
  return [...CONTEXTUAL, 'items', 'properties', 'additionalProperties'].some((keyword) => keyword in schema);
}

function mergeKeyword(keyword: string, a: JsonSchema, b: JsonSchema): unknown {
  if (/^(min|exclusiveMin)/.test(keyword)) return Math.max(Number(a[keyword]), Number(b[keyword]));
  if (/^(max|exclusiveMax)/.test(keyword)) return Math.min(Number(a[keyword]), Number(b[keyword]));
  switch (keyword) {
    case 'type':
      return commonType(typesOf(a), typesOf(b));
    case 'format':
      return a.format;
    case 'required':
      return [...new Set([...(a.required ?? []), ...(b.required ?? [])])];
    case 'items':
      return intersectionOf([a.items ?? {}, b.items ?? {}]);
    case 'properties':
      return mapValues({ ...a.properties, ...b.properties }, (_schema, name) =>
        intersectionOf(
          [a, b].map(({ properties = {} }) => (Object.hasOwn(properties, name) && properties[name]) || {}),
        ),
      );
    default:
      return undefined;
  }
}

function commonType(a: readonly JsonType[], b: readonly JsonType[]): JsonSchema['type'] {
  const allows = (types: readonly JsonType[], type: JsonType): boolean =>
    types.includes(type) || (type === 'integer' && types.includes('number'));
  const common = [...new Set([...a, ...b])].filter((type) => allows(a, type) && allows(b, type));
  return common.length > 1 ? common : common[0];
}

/**
 * What to send to a pipe of two schemas. The second has a say where the first takes anything, or hands
 * on a value of the second's type `unchanged`.
 */
export function pipeOf(first: JsonSchema, second: JsonSchema, unchanged: boolean): JsonSchema {
  const narrows = isOpen(first) || (unchanged && commonType(typesOf(first), typesOf(second)));
  return narrows ? intersectionOf([second, first]) : first;
}
