import { filterEntries } from '../../records';
import type { JsonSchema } from '../json-schema';

const ANNOTATIONS = new Set([
  'title',
  'description',
  'default',
  'examples',
  'deprecated',
  'readOnly',
  'writeOnly',
]);

/** Whether a keyword only tells about a value, and refuses none. */
export function isAnnotation(keyword: string): boolean {
  return ANNOTATIONS.has(keyword) || keyword.startsWith('x-');
}

export function annotationsOf(schema: JsonSchema): JsonSchema {
  return filterEntries(schema, isAnnotation);
}

export function withoutAnnotations(schema: JsonSchema): JsonSchema {
  return filterEntries(schema, (keyword) => !isAnnotation(keyword));
}

/** Whether a schema has no keywords but annotations and these. */
export function saysOnly(schema: JsonSchema, ...keywords: string[]): boolean {
  return Object.keys(schema).every((keyword) => isAnnotation(keyword) || keywords.includes(keyword));
}

export function isOpen(schema: JsonSchema): boolean {
  return saysOnly(schema);
}

export function isNever({ not }: JsonSchema): boolean {
  return typeof not === 'object' && not !== null && !Object.keys(not).length;
}
