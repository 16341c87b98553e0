import type { JsonSchema } from '../json-schema';
import { styled } from '../json/styles';
import type { Side } from '../schema';

/** `(text) => Boolean(text)` or `(text) => !!text` */
const CASTS = /^\(?([\w$]+)\)?\s*=>\s*(?:Boolean\(\1\)|!!\1)$/;

/** Whether a transformation or its source does just what `Boolean` does. */
export function castsToBoolean(transform: unknown): boolean {
  if (typeof transform !== 'function') return typeof transform === 'string' && CASTS.test(transform);
  return transform.name === 'Boolean' || CASTS.test(String(transform));
}

/** Notes of an input that the library reads the text `false` as true. */
export function truthyIf(casts: boolean | undefined, side: Side): JsonSchema {
  return styled(casts && side === 'input' ? 'truthy' : undefined);
}
