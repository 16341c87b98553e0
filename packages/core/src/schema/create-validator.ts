import { jsonSchemaValidator } from './json/json-schema-validator';
import { libraryOf } from './libraries/library-of';
import type { Schema, Side } from './schema';
import type { Validator } from './validation';

/** Checks values by the schema's own library where it has one, so its transforms and refinements apply. */
export function createValidator(schema: Schema, side: Side = 'input'): Validator {
  const validate = libraryOf(schema)?.validate;
  return validate ? (value) => validate(schema as never, value) : jsonSchemaValidator(schema, side);
}
