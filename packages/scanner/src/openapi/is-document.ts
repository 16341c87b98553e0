import { peek } from '../live/peek';
import type { Document } from './document';

/** Whether a value is a Swagger 2.0 or OpenAPI 3 document. It is safe to try on anything. */
export function isDocument(value: unknown): value is Document {
  const version = peek(value, 'openapi') ?? peek(value, 'swagger');
  // YAML reads an unquoted 2.0 as a number.
  const isKnown =
    (typeof version === 'string' || typeof version === 'number') && /^[23]\b/.test(`${version}`);
  return isKnown && ['paths', 'info'].some((key) => typeof peek(value, key) === 'object');
}
