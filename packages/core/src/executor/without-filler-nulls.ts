import type { Inputs } from '../module/module';
import { isRecord } from '../records';
import { typesOf, type JsonSchema } from '../schema/json-schema';
import { definitionName } from '../schema/json/definitions';
import { toJsonSchema } from '../schema/to-json-schema';

type Definitions = Readonly<Record<string, JsonSchema>>;

/** A hand-written schema is published in its author's dialect, so each is converted once. */
const converted = new WeakMap<JsonSchema, JsonSchema>();

/**
 * A model in strict mode has to send every property, and sends null for one that it leaves out. This drops
 * each null that stands for an optional property which cannot be null, and copies only what it changes.
 *
 * @example
 * withoutFillerNulls({ q: 'a', limit: null }, module.inputSchema); // { q: 'a' }
 */
export function withoutFillerNulls(inputs: Inputs, inputSchema: JsonSchema): Inputs {
  if (!holdsNull(inputs)) return inputs;
  const schema = converted.get(inputSchema) ?? toJsonSchema(inputSchema);
  converted.set(inputSchema, schema);
  return cleaned(inputs, [schema], schema.$defs ?? {}) as Inputs;
}

function holdsNull(inputs: Inputs): boolean {
  // A set also iterates over what is added meanwhile, and ends on a value that holds itself.
  const containers = new Set<object>([inputs]);
  for (const container of containers) {
    for (const member of Object.values(container) as unknown[]) {
      if (member === null) return true;
      if (typeof member === 'object' && !ArrayBuffer.isView(member)) containers.add(member);
    }
  }
  return false;
}

function cleaned(value: unknown, schemas: readonly JsonSchema[], definitions: Definitions): unknown {
  if (typeof value !== 'object' || !schemas.length) return value;
  const shapes = shapesOf(schemas, definitions);
  if (Array.isArray(value)) {
    const itemSchemas = shapes.flatMap(({ items }) => (items ? [items] : []));
    const items = value.map((item) => cleaned(item, itemSchemas, definitions));
    return items.every((item, index) => Object.is(item, value[index])) ? value : items;
  }
  if (!isRecord(value)) return value;

  const kept = Object.entries(value).flatMap(([key, member]) => {
    const owners = shapes.filter(({ properties = {} }) => Object.hasOwn(properties, key));
    const declared = owners.map(({ properties }) => properties?.[key] ?? {});
    const optional = owners.some(({ required }) => !required?.includes(key));
    if (member === null && optional && !shapesOf(declared, definitions).some(admitsNull)) return [];
    return [[key, cleaned(member, declared, definitions)] as const];
  });
  const unchanged = kept.filter(([key, member]) => Object.is(member, value[key]));
  return unchanged.length === Object.keys(value).length ? value : Object.fromEntries(kept);
}

/** The plain schemas behind references and combinations. */
function shapesOf(
  schemas: readonly JsonSchema[],
  definitions: Definitions,
  seen = new Set<JsonSchema>(),
): JsonSchema[] {
  return schemas.flatMap((schema) => {
    if (seen.has(schema)) return [];
    seen.add(schema);
    const { $ref, anyOf = [], oneOf = [], allOf = [] } = schema;
    const target = $ref && definitions[definitionName($ref)];
    const inner = [...(target ? [target] : []), ...anyOf, ...oneOf, ...allOf];
    const own = inner.length && !schema.properties && !schema.items ? [] : [schema];
    return [...own, ...shapesOf(inner, definitions, seen)];
  });
}

function admitsNull(schema: JsonSchema): boolean {
  if (schema.const !== undefined) return schema.const === null;
  const types = typesOf(schema);
  return (!types.length || types.includes('null')) && (schema.enum?.includes(null) ?? true);
}
