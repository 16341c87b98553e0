import type { JsonSchema } from '@x/core';
import { isRecord } from '../json/is-record';
import { shapeOf, type Shape } from './shape-of';

/** Whether a field of this shape can show the value. One that it cannot is shown as JSON. */
export function canShow({ kind, choices }: Shape, value: unknown): boolean {
  if (value === undefined || kind === 'json' || kind === 'variants') return true;
  if (kind === 'choice') return choices.some((each) => JSON.stringify(each) === JSON.stringify(value));
  if (kind === 'array') return Array.isArray(value);
  if (kind === 'object' || kind === 'file') return isRecord(value);
  return typeof value === 'string' || typeof value === kind;
}

/** The variant that a value is of, or -1. Objects are told apart by their constants, and then by their keys. */
export function variantOf({ variants }: Shape, value: unknown, root: JsonSchema): number {
  const scores = variants.map((variant) => {
    const shape = shapeOf(variant, root);
    if (!canShow(shape, value) || (shape.kind === 'number' && typeof value !== 'number')) return 0;
    if (!isRecord(value)) return 1;
    const fields = Object.entries(shape.schema.properties ?? {}).filter(([key]) => Object.hasOwn(value, key));
    return fields.every(([key, schema]) => canShow(shapeOf(schema, root), value[key]))
      ? 1 + fields.length
      : 0;
  });
  const best = Math.max(...scores);
  return value !== undefined && best > 0 ? scores.indexOf(best) : -1;
}

/** What a value starts as: nothing, but for the parts that leave no choice. */
export function blankOf(schema: JsonSchema, root: JsonSchema, depth = 0): unknown {
  const { kind, choices, schema: flat } = shapeOf(schema, root);
  if (kind === 'choice' && choices.length === 1) return choices[0];
  if (kind === 'array') return [];
  // A type that requires itself has no end.
  if (kind !== 'object' || depth > 4) return undefined;
  const entries = Object.entries(flat.properties ?? {})
    .filter(([key]) => flat.required?.includes(key))
    .map(([key, each]) => [key, blankOf(each, root, depth + 1)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
