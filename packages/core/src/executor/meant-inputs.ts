import { invalidInputs } from '../errors/invalid-inputs';
import type { Inputs } from '../module/module';
import { isRecord } from '../records';
import { typesOf, type JsonSchema } from '../schema/json-schema';
import { definitionName } from '../schema/json/definitions';
import { toRegExp } from '../schema/json/pattern';
import { ID_NAME } from '../schema/json/shapes';
import { toJsonSchema } from '../schema/to-json-schema';

type Definitions = Readonly<Record<string, JsonSchema>>;

/** A hand-written schema is published in its author's dialect, so each is converted once. */
const converted = new WeakMap<JsonSchema, JsonSchema>();

/** The formats that no empty text has. */
const NEVER_EMPTY = /^(date|time|date-time|duration|email|uuid|uri|url|hostname|ipv[46]|int64)$/;

/** From here on JavaScript writes a number with an exponent, so nobody takes it for an ID. */
const EXPONENT_FROM = 1e21;

/**
 * Undoes what happens to inputs on their way from a model. It sends null or `""` for a property that it leaves
 * out, so these are dropped where the property is optional and cannot have that value. An integer that JSON
 * may have rounded is refused. Only what changes is copied.
 *
 * @example
 * meantInputs({ q: 'a', limit: null, page: '' }, module.inputSchema); // { q: 'a' }
 */
export function meantInputs(inputs: Inputs, inputSchema: JsonSchema): Inputs {
  if (!holdsSuspect(inputs)) return inputs;
  const schema = converted.get(inputSchema) ?? toJsonSchema(inputSchema);
  converted.set(inputSchema, schema);
  return cleaned(inputs, [schema], { definitions: schema.$defs ?? {}, keys: [], open: new Set() }) as Inputs;
}

function holdsSuspect(inputs: Inputs): boolean {
  // A set also iterates over what is added meanwhile, and ends on a value that holds itself.
  const containers = new Set<object>([inputs]);
  for (const container of containers) {
    for (const member of (Array.isArray(container) ? container : Object.values(container)) as unknown[]) {
      if (member === null || member === '' || isUnsafeInteger(member)) return true;
      if (typeof member === 'object' && !ArrayBuffer.isView(member)) containers.add(member);
    }
  }
  return false;
}

function isUnsafeInteger(value: unknown): value is number {
  return Number.isInteger(value) && !Number.isSafeInteger(value);
}

interface Walk {
  definitions: Definitions;
  /** The way to the present value, and the containers along it. */
  keys: (string | number)[];
  open: Set<unknown>;
}

function cleaned(value: unknown, schemas: readonly JsonSchema[], walk: Walk): unknown {
  if (isUnsafeInteger(value)) assertFloat(value, shapesOf(schemas, walk.definitions), walk.keys);
  if (typeof value !== 'object' || !value || ArrayBuffer.isView(value) || walk.open.has(value)) return value;
  const shapes = shapesOf(schemas, walk.definitions);
  walk.open.add(value);
  const result = Array.isArray(value) ? cleanedList(value, shapes, walk) : cleanedRecord(value, shapes, walk);
  walk.open.delete(value);
  return result;
}

function cleanedAt(
  key: string | number,
  value: unknown,
  schemas: readonly JsonSchema[],
  walk: Walk,
): unknown {
  walk.keys.push(key);
  const result = cleaned(value, schemas, walk);
  walk.keys.pop();
  return result;
}

function cleanedList(list: unknown[], shapes: readonly JsonSchema[], walk: Walk): unknown[] {
  const items = list.map((item, index) => {
    if (typeof item !== 'object' && !isUnsafeInteger(item)) return item;
    const schemas = shapes.map((shape) => shape.prefixItems?.[index] ?? shape.items).filter(isRecord);
    return cleanedAt(index, item, schemas, walk);
  });
  return items.every((item, index) => Object.is(item, list[index])) ? list : items;
}

function cleanedRecord(record: object, shapes: readonly JsonSchema[], walk: Walk): object {
  const others = shapes.map((shape) => shape.additionalProperties).filter(isRecord);
  const entries: [string, unknown][] = Object.entries(record);
  const kept = entries.flatMap(([key, member]) => {
    const owners = shapes.filter(({ properties = {} }) => Object.hasOwn(properties, key));
    const declared = owners.map(({ properties }) => properties?.[key] ?? {});
    const admits = member === null ? admitsNull : member === '' ? admitsEmpty : undefined;
    const optional = owners.some(({ required }) => !required?.includes(key));
    if (admits && optional && !shapesOf(declared, walk.definitions).some(admits)) return [];
    return [[key, cleanedAt(key, member, owners.length ? declared : others, walk)] as const];
  });
  const isSame = entries.every(
    ([key, member], at) => kept[at]?.[0] === key && Object.is(kept[at][1], member),
  );
  return isSame ? record : Object.fromEntries(kept);
}

/** A float is rounded by nature. Any other number of this size may be an ID that has become another one. */
function assertFloat(value: number, shapes: readonly JsonSchema[], keys: Walk['keys']): void {
  const types = shapes.flatMap(typesOf);
  const isId = ID_NAME.test(keys.findLast((key) => typeof key === 'string') ?? '');
  const takesFloats = types.includes('number') && !types.includes('string') && !isId;
  if (takesFloats || (Math.abs(value) >= EXPONENT_FROM && (!types.length || types.includes('number'))))
    return;
  const path = keys.map((key) => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
  const message = 'is too large for a JSON number, and may have lost digits. Send it as text, in quotes';
  throw invalidInputs([{ path, keyword: 'type', message }]);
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

function admitsEmpty(schema: JsonSchema): boolean {
  const { format = '', pattern, minLength } = schema;
  if (schema['x-allow-empty']) return true;
  if (schema.const !== undefined) return schema.const === '';
  if (schema.enum) return schema.enum.includes('');
  const types = typesOf(schema);
  if (types.length && !types.includes('string')) return false;
  return !minLength && !NEVER_EMPTY.test(format) && (!pattern || toRegExp(pattern).test(''));
}
