import type { JsonSchema } from '@x/core';
import { counted } from '../ui/counted';
import { shapeOf, type Shape } from './shape-of';

const RULES: Record<string, (value: string) => string> = {
  format: (value) => value,
  minimum: (value) => `≥ ${value}`,
  exclusiveMinimum: (value) => `> ${value}`,
  maximum: (value) => `≤ ${value}`,
  exclusiveMaximum: (value) => `< ${value}`,
  multipleOf: (value) => `a multiple of ${value}`,
  pattern: (value) => `matches ${value}`,
};

/** A short name for a type, such as `string[]`. */
export function typeName(shape: Shape, root: JsonSchema, depth = 0): string {
  const { kind, schema, choices, variants } = shape;
  const nameOf = (inner: JsonSchema): string =>
    depth > 2 ? '…' : typeName(shapeOf(inner, root), root, depth + 1);
  if (kind === 'file' || kind === 'object') return kind;
  if (kind === 'array') return nameOf(schema.items ?? {}).replace(/^.* \| .*$/, '($&)') + '[]';
  if (kind === 'variants') return [...new Set(variants.map(nameOf))].join(' | ');
  if (kind === 'choice') return choices.includes(true) && choices.includes(false) ? 'boolean' : 'enum';
  return [schema.type ?? []].flat().find((type) => type !== 'null') ?? 'any';
}

/** A variant goes by its title, or by the constant that marks it. */
export function variantName(variant: JsonSchema, root: JsonSchema): string {
  const shape = shapeOf(variant, root);
  if (typeof shape.schema.title === 'string') return shape.schema.title;
  const properties = Object.entries(shape.schema.properties ?? {});
  for (const [key, schema] of properties) {
    const { choices } = shapeOf(schema, root);
    if (choices.length === 1) return `${key}: ${valueName(choices[0])}`;
  }
  return shape.kind === 'object' ? `{ ${properties.map(([key]) => key).join(', ')} }` : typeName(shape, root);
}

export function valueName(value: unknown): string {
  return typeof value === 'string' && value ? value : JSON.stringify(value);
}

/** The limits on a value, without those that say no more than its type or format. */
export function rulesOf(schema: JsonSchema): string[] {
  const rules = Object.entries(RULES).flatMap(([keyword, say]) => {
    const value = schema[keyword];
    const isNoise =
      (typeof value === 'number' && Math.abs(value) >= Number.MAX_SAFE_INTEGER) ||
      (keyword === 'pattern' && schema.format !== undefined);
    return value === undefined || isNoise ? [] : [say(valueName(value))];
  });
  return [
    ...sizeRule(schema.minLength, schema.maxLength, 'character'),
    ...sizeRule(schema.minItems, schema.maxItems, 'item'),
    ...rules,
  ];
}

function sizeRule(least: unknown, most: unknown, noun: string): string[] {
  const hasLeast = typeof least === 'number' && least > 0;
  if (typeof most !== 'number') return hasLeast ? [`at least ${counted(least, noun)}`] : [];
  if (!hasLeast) return [`at most ${counted(most, noun)}`];
  return [
    least === most ? counted(most, noun) : `${least.toLocaleString('en-US')} to ${counted(most, noun)}`,
  ];
}
