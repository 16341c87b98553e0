import type { JsonSchema, JsonType } from '@x/core';
import { BIGINT } from '@x/core/internal';
import type { TypeSchemas } from '../types/schema-of-type';
import { declaredSchema } from './declared-schema';
import type { Hint, Slot } from './slot';

/** The schema of a value, from how the app uses it. Its fields are optional, and its objects stay open. */
export function readSchema(slot: Slot, types: TypeSchemas): JsonSchema {
  const declared = declaredSchema(slot, types);
  const used = usedSchema(slot, types);
  // `req.query.page as string` says less than the `Number(…)` around it.
  const saysLittle =
    declared?.type === 'string' && !declared.enum && !declared.format && slot.location !== 'body';
  const schema = (saysLittle ? used : undefined) ?? declared ?? used ?? assumedSchema(slot);
  return withDefault(schema, slot);
}

/** The schemas of the fields that were read. */
export function readFields(slot: Slot, types: TypeSchemas): Record<string, JsonSchema> {
  const fields = [...slot.fields].map(([name, field]) => [name, readSchema(field, types)] as const);
  // Only an object has a `length` beside other fields.
  const hasLength = slot.measured && slot.fields.size && !slot.overwritten.has('length');
  return { ...(hasLength && { length: {} }), ...Object.fromEntries(fields) };
}

/** Adds the slot's default, where it suits the schema. */
export function withDefault(schema: JsonSchema, slot: Slot): JsonSchema {
  const types: JsonType[] = [schema.type ?? []].flat().map((type) => (type === 'integer' ? 'number' : type));
  const value =
    typeof slot.default === 'string' && !types.includes('string')
      ? parsed(slot.default, types)
      : slot.default;
  const suits = value !== undefined && (!types.length || types.includes(kindOf(value)));
  return suits && (schema.enum?.includes(value) ?? true) ? { ...schema, default: value } : schema;
}

function parsed(text: string, types: readonly string[]): unknown {
  if (types.includes('number') && /^-?\d+(\.\d+)?$/.test(text)) return Number(text);
  return types.includes('boolean') && /^(true|false)$/.test(text) ? text === 'true' : text;
}

function usedSchema(slot: Slot, types: TypeSchemas): JsonSchema | undefined {
  const hints = new Set<Hint>(slot.hints);
  if (hints.has('file')) return { type: 'string', format: 'binary' };
  if (hints.has('bigint') && !slot.fields.size) return BIGINT.input;
  if (hints.has('integer')) hints.delete('number');
  // A test for text is how TypeScript code narrows a query's value, and says nothing against a conversion.
  if (slot.location !== 'body' && hints.size > 1 && !hints.has('array')) hints.delete('mixed');
  const [hint] = hints;
  if (hints.size > 1 || (hint && slot.fields.size)) return {};
  if (slot.fields.size)
    return { type: 'object', properties: readFields(slot, types), additionalProperties: true };
  if (hint === 'mixed') return slot.location === 'body' ? {} : undefined;
  if (hint === 'array')
    return { type: 'array', items: slot.items ? readSchema(slot.items, types) : textOr(slot) };
  return hint && hint !== 'file' && hint !== 'bigint' ? { type: hint } : undefined;
}

/** With no other sign, a value is of its default's type, or else whatever its part of the request holds. */
function assumedSchema(slot: Slot): JsonSchema {
  if (slot.default === undefined) return textOr(slot);
  const type = kindOf(slot.default);
  return type === 'array' ? { type, items: textOr(slot) } : { type };
}

function kindOf(literal: unknown): JsonType {
  return Array.isArray(literal) ? 'array' : (typeof literal as JsonType);
}

function textOr({ location }: Slot): JsonSchema {
  return location === 'body' ? {} : { type: 'string' };
}
