import type { JsonSchema } from '@x/core';
import ts from 'typescript';
import type { TypeSchemas } from '../types/schema-of-type';
import type { Declaration, Slot } from './slot';

/** Fields that a database fills in. A type that has them describes a stored row, and not a request. */
const GENERATED = /^(_?id|__v|(created|updated|deleted)_?(at|on|date))$/i;

/** The schema that the app's types give a value, without the fields that the app supplies itself. */
export function declaredSchema(slot: Slot, types: TypeSchemas): JsonSchema | undefined {
  const stated = slot.declarations
    .map((declaration) => ({ declaration, schema: types.of(withoutNull(declaration, slot)) }))
    .filter(({ schema }) => saysSomething(schema))
    .sort((a, b) => Number(a.declaration.handed) - Number(b.declaration.handed));
  const [first] = stated;
  if (!first) return undefined;
  if (!first.schema.properties) return first.schema;

  // Each function that the value is handed to may declare only the fields that it needs.
  const used = first.declaration.handed ? stated : [first];
  const objects = used.map(({ declaration, schema }) => callersFields(schema, declaration, slot));
  const properties = Object.fromEntries(objects.flatMap((object) => Object.entries(object.properties ?? {})));
  const required = [...new Set(objects.flatMap((object) => object.required ?? []))];
  const readsMore = [...slot.fields.keys()].some((name) => !Object.hasOwn(properties, name));
  const open = first.declaration.handed || readsMore || objects.some((object) => object.additionalProperties);
  return {
    type: 'object',
    properties,
    ...(required.length && { required }),
    ...(open && { additionalProperties: true }),
  };
}

/** Only JSON can carry a null, and one in a parameter's type is rarely meant for the caller. */
function withoutNull({ type, handed }: Declaration, { location }: Slot): ts.Type {
  return (handed || location !== 'body') && type.flags & ts.TypeFlags.Union
    ? type.getNonNullableType()
    : type;
}

function saysSomething(schema: JsonSchema): boolean {
  if (schema.anyOf) return schema.anyOf.every(saysSomething);
  if (schema.type === 'object') return !!schema.properties;
  return schema.type !== undefined;
}

function callersFields(schema: JsonSchema, { supplied }: Declaration, slot: Slot): JsonSchema {
  const names = Object.keys(schema.properties ?? {});
  const isRow = names.filter((name) => GENERATED.test(name)).length > 1;
  const isCallers = (name: string): boolean =>
    !supplied.has(name) &&
    slot.overwritten.get(name) !== 'always' &&
    !(isRow && GENERATED.test(name) && !slot.fields.has(name));
  return {
    properties: Object.fromEntries(
      Object.entries(schema.properties ?? {}).filter(([name]) => isCallers(name)),
    ),
    required: isRow
      ? []
      : schema.required?.filter(
          (name) => isCallers(name) && !slot.overwritten.has(name) && !slot.fields.get(name)?.optional,
        ),
    additionalProperties: isRow || !!schema.additionalProperties,
  };
}
