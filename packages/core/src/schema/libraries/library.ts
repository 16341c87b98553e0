import type { JsonSchema } from '../json-schema';
import type { Side } from '../schema';
import type { Validation } from '../validation';

/** Reads a path of properties from the value in question. */
export type Peek = (...path: PropertyKey[]) => unknown;

/**
 * How to handle the schemas of one validator library. None is imported: the app's copy may be another
 * major than any that is installed beside x-scan, so all is done through the schema object.
 * A schema is read as JSON Schema where `describe` or `validate` is missing.
 */
export interface Library<S> {
  recognises: (peek: Peek) => boolean;
  describe?: (schema: S, side: Side) => JsonSchema;
  validate?: (schema: S, value: unknown) => Promise<Validation>;
}
