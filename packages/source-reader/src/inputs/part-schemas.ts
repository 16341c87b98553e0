import type { JsonSchema } from '@x/core';
import { styled } from '@x/core/internal';
import { isChosenHeader } from '@x/scanner/internal';
import type ts from 'typescript';
import { TypeSchemas } from '../types/schema-of-type';
import { declaredSchema } from './declared-schema';
import { readFields, readSchema, withDefault } from './read-schema';
import type { Slot } from './slot';

/** What the app's types say about one part of the request, and what its reads say. */
export function partSchemas(
  part: Slot,
  checker: ts.TypeChecker,
): Record<'types' | 'handler', JsonSchema | undefined> {
  const types = new TypeSchemas(checker);
  const [declared, read] = [fromTypes(part, types), fromReads(part, types)];
  const finished = (schema?: JsonSchema): JsonSchema | undefined =>
    schema && types.withDefinitions(part.location === 'header' ? chosenHeaders(schema) : schema);
  return { types: finished(declared), handler: finished(read) };
}

function fromTypes(part: Slot, types: TypeSchemas): JsonSchema | undefined {
  const whole = declaredSchema(part, types);
  if (whole && !whole.properties) return part.location === 'body' ? whole : undefined;

  const properties = new Map(Object.entries(whole?.properties ?? {}));
  const required = new Set(whole?.required);
  for (const [name, field] of part.fields) {
    const parameter = field.isParameter ? declaredSchema(field, types) : undefined;
    const schema = properties.get(name) ?? parameter;
    if (schema) properties.set(name, withDefault(schema, field));
    if (parameter && !field.optional) required.add(name);
  }
  if (!properties.size) return undefined;
  const takenWhole = part.declarations.length > 0 && !whole;
  const open =
    takenWhole ||
    !!whole?.additionalProperties ||
    [...part.fields.keys()].some((name) => !properties.has(name));
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    ...(required.size && { required: [...required] }),
    ...(open && { additionalProperties: true }),
  };
}

function fromReads(part: Slot, types: TypeSchemas): JsonSchema | undefined {
  if (part.location === 'path') {
    // The path itself names its parameters, and says that they are text.
    const typed = Object.entries(readFields(part, types)).filter(
      ([, { type, format }]) => type && (type !== 'string' || format === 'int64'),
    );
    return typed.length
      ? { type: 'object', properties: Object.fromEntries(typed), additionalProperties: true }
      : undefined;
  }
  if (part.fields.size)
    return {
      type: 'object',
      properties: withFlags(readFields(part, types), part),
      additionalProperties: true,
    };
  const isList = part.location === 'body' && part.hints.has('array') && part.hints.size === 1;
  return isList ? readSchema(part, types) : undefined;
}

/** Where the app only asks whether a text is truthy, as in `if (req.query.force)`, it reads `false` as true. */
function withFlags(fields: Record<string, JsonSchema>, part: Slot): Record<string, JsonSchema> {
  if (part.location === 'body' || part.isValueUsed) return fields;
  const entries = Object.entries(fields).map(([name, schema]) => {
    const slot = part.fields.get(name);
    const isFlag = slot?.isTested && !slot.isValueUsed && !slot.hints.size && !slot.fields.size;
    return [name, isFlag ? { ...schema, ...styled('truthy') } : schema] as const;
  });
  return Object.fromEntries(entries);
}

function chosenHeaders({ properties = {}, required = [] }: JsonSchema): JsonSchema {
  const chosen = Object.entries(properties).filter(([name]) => isChosenHeader(name));
  return {
    type: 'object',
    properties: Object.fromEntries(chosen.map(([name, schema]) => [name.toLowerCase(), schema])),
    ...(required.some(isChosenHeader) && {
      required: required.filter(isChosenHeader).map((name) => name.toLowerCase()),
    }),
    additionalProperties: true,
  };
}
