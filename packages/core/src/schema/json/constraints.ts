import { typesOf, type JsonSchema, type JsonType } from '../json-schema';

type Bound = 'minimum' | 'maximum' | 'exclusiveMinimum' | 'exclusiveMaximum' | 'multipleOf';

const SIZE_UNITS: Partial<Record<JsonType, string>> = {
  string: 'Length',
  array: 'Items',
  object: 'Properties',
};

/** A limit on a number. One on another type, or one that is no plain number, cannot be said. */
export function bound(base: JsonSchema, keyword: Bound, limit: unknown): JsonSchema {
  const numeric = typesOf(base).some((type) => type === 'number' || type === 'integer');
  const value = typeof limit === 'bigint' ? Number(limit) : limit;
  if (!numeric || !Number.isFinite(value) || (keyword === 'multipleOf' && !value)) return {};
  return { [keyword]: keyword === 'multipleOf' ? Math.abs(value as number) : value };
}

/** A limit on the length of a string or an array, or on the number of an object's keys. */
export function size(base: JsonSchema, end: 'min' | 'max' | 'exact', limit: unknown): JsonSchema {
  if (end === 'exact') return { ...size(base, 'min', limit), ...size(base, 'max', limit) };
  const unit = SIZE_UNITS[typesOf(base)[0] ?? 'null'];
  const sayable = unit && base.format !== 'binary' && Number.isInteger(limit) && (limit as number) >= 0;
  return sayable ? { [end + unit]: limit } : {};
}

export function containing(text: unknown, where?: 'start' | 'end'): JsonSchema {
  if (typeof text !== 'string') return {};
  const escaped = text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  return { pattern: `${where === 'start' ? '^' : ''}${escaped}${where === 'end' ? '$' : ''}` };
}
