import type { JsonSchema, JsonType } from '@x/core';
import { isRecord } from '../json/is-record';

type Kind = 'choice' | 'variants' | 'file' | 'object' | 'array' | 'number' | 'string' | 'json';

/** A schema as a form needs it: references followed, and null set apart. */
export interface Shape {
  kind: Kind;
  schema: JsonSchema;
  nullable: boolean;
  /** The values of a `choice`. */
  choices: readonly unknown[];
  /** The alternatives of `variants`. */
  variants: readonly JsonSchema[];
}

/** References that lead only to each other would never end. */
const MOST_STEPS = 8;

export function shapeOf(given: JsonSchema, root: JsonSchema, steps = 0): Shape {
  const { anyOf, oneOf, ...schema } = flatten(given, root, steps);
  const alternatives = (anyOf ?? oneOf ?? []).map((each) => flatten(each, root, steps));
  const types = [schema.type ?? []].flat();
  const nullable = types.includes('null') || alternatives.some(({ type }) => type === 'null');
  const realTypes = types.filter((type) => type !== 'null');
  const variants = alternatives.length
    ? alternatives.filter(({ type }) => type !== 'null').map((each) => merge(schema, each))
    : realTypes.map((type) => ({ ...schema, type }));
  const shape = { schema, nullable, choices: [], variants: [] };

  const [only] = variants;
  if (alternatives.length && only && variants.length === 1 && steps < MOST_STEPS) {
    const inner = shapeOf(only, root, steps + 1);
    return { ...inner, nullable: nullable || inner.nullable };
  }
  const lists = (variants.length ? variants : [schema]).map(choicesOf);
  if (lists.every((list) => list !== undefined)) {
    const choices = [...new Set([...lists.flat(), ...(nullable ? [null] : [])])];
    return { ...shape, kind: 'choice', nullable: false, choices };
  }
  if (variants.length > 1 && steps < MOST_STEPS) return { ...shape, kind: 'variants', variants };
  return { ...shape, kind: kindOf(schema, realTypes[0]) };
}

function kindOf({ properties = {}, prefixItems }: JsonSchema, type: JsonType | undefined): Kind {
  if (type === 'string') return 'string';
  if (type === 'number' || type === 'integer') return 'number';
  if (type === 'array') return prefixItems ? 'json' : 'array';
  if ('base64' in properties && 'filename' in properties) return 'file';
  return Object.keys(properties).length ? 'object' : 'json';
}

function choicesOf(schema: JsonSchema): readonly unknown[] | undefined {
  if ('const' in schema) return [schema.const];
  return schema.enum ?? (schema.type === 'boolean' ? [true, false] : undefined);
}

function flatten(given: JsonSchema, root: JsonSchema, steps: number): JsonSchema {
  if (!isRecord(given) || steps > MOST_STEPS) return {};
  const { $ref, allOf = [], ...own } = given;
  const parts = [...($ref === undefined ? [] : [targetOf($ref, root)]), ...allOf];
  return [...parts.map((part) => flatten(part, root, steps + 1)), own].reduce(merge);
}

function merge(base: JsonSchema, over: JsonSchema): JsonSchema {
  return {
    ...base,
    ...over,
    properties: { ...base.properties, ...over.properties },
    required: [...(base.required ?? []), ...(over.required ?? [])],
  };
}

function targetOf(ref: string, root: JsonSchema): JsonSchema {
  if (!/^#(\/|$)/.test(ref)) return {};
  const keys = ref
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  return keys.reduce((at, key) => (at[key] ?? {}) as JsonSchema, root);
}
