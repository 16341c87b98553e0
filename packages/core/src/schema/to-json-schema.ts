import { isRecord } from '../records';
import type { JsonSchema } from './json-schema';
import { readJsonSchema } from './json/read-json-schema';
import { tidy } from './json/tidy';
import { libraryOf } from './libraries/library-of';
import type { Schema, Side } from './schema';

/** How a schema is converted. */
export interface ToJsonSchemaOptions {
  /** The document that the schema's `$ref`s point into, such as an OpenAPI document. */
  document?: object;
}

/**
 * Describes any schema as JSON Schema 2020-12: what it accepts (`input`) or what it gives (`output`).
 * References are inlined, but for recursion. What JSON Schema cannot say is left open.
 *
 * @example
 * toJsonSchema(z.object({ page: z.coerce.number().min(1) }));
 * toJsonSchema({ $ref: '#/components/schemas/Task' }, 'input', { document: openapi });
 */
export function toJsonSchema(
  schema: Schema,
  side: Side = 'input',
  { document }: ToJsonSchemaOptions = {},
): JsonSchema {
  const library = libraryOf(schema);
  if (!library && !isRecord(schema)) {
    throw new TypeError("expected a validator library's schema or a JSON Schema object");
  }
  return tidy(library?.describe?.(schema as never, side) ?? readJsonSchema(schema, { side, document }));
}
