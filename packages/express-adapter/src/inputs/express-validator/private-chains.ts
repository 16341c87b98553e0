// express-validator has no public way to ask what a chain checks. Its `builder` holds the fields and the
// steps, and the middleware of `oneOf` and `checkExact` holds its chains in a closure.
import { closureOf, peek, type AppFunction } from '@x/scanner';

/** A validator or a sanitizer of a chain. */
export interface Step {
  validator?: (text: string, ...options: unknown[]) => unknown;
  sanitizer?: AppFunction;
  /** Only steps that come from validator.js have these, but for custom sanitizers, which say so. */
  options?: unknown[];
  custom?: boolean;
  negated?: boolean;
}

export interface Chain {
  fields: string[];
  locations: string[];
  stack: Step[];
  /** `false`, `'undefined'`, `'null'` or `'falsy'`; in version 6, an object. */
  optional: unknown;
  /** It stands in a `oneOf`, so a request need not satisfy it. */
  isAlternative?: boolean;
}

/** The chains that a middleware or the result of `checkSchema` runs, or nothing for any other value. */
export function chainsIn(value: unknown): Chain[] | undefined {
  const builder = peek(value, 'builder');
  if (Array.isArray(peek(builder, 'stack')) && Array.isArray(peek(builder, 'fields')))
    return [builder as Chain];
  if (Array.isArray(value)) {
    const chains = value.map(chainsIn);
    return chains.length && chains.every((each) => each !== undefined) ? chains.flat() : undefined;
  }
  if (typeof value !== 'function' || typeof peek(value, 'run') !== 'function') return undefined;
  const variables = closureOf(value as AppFunction);
  if (variables?.has('chainsArr')) return chainsIn(variables.get('chainsArr')) ?? [];
  return chainsIn(variables?.get('chains'))?.map((chain) => ({ ...chain, isAlternative: true }));
}
