import type { JsonSchema } from '../schema/json-schema';
import { readJsonSchema } from '../schema/json/read-json-schema';
import { withoutStyles } from '../schema/json/styles';
import { toObjectRoot } from '../schema/json/to-object-root';
import { libraryOf } from '../schema/libraries/library-of';
import type { Schema, Side } from '../schema/schema';
import { toJsonSchema } from '../schema/to-json-schema';

/** A module's schema as JSON Schema. Plain JSON Schema of an object stays as its author wrote it. */
export function publishedSchema(schema: Schema, side: Side): JsonSchema {
  if (isPlainObjectSchema(schema)) return withoutStyles({ ...schema, properties: schema.properties ?? {} });
  const converted = withoutStyles(toJsonSchema(schema, side));
  return side === 'input' ? toObjectRoot(converted) : converted;
}

function isPlainObjectSchema(schema: Schema): schema is JsonSchema {
  if (libraryOf(schema)) return false;
  const { type, properties, anyOf, oneOf, allOf, $ref } = schema as JsonSchema;
  return type === 'object' && (properties !== undefined || !(anyOf ?? oneOf ?? allOf ?? $ref));
}

/** A reference that leads nowhere would let every value through. */
export function assertRefsResolve(schema: Schema): void {
  if (libraryOf(schema)?.validate) return;
  readJsonSchema(schema, {
    onDanglingRef(ref) {
      throw new TypeError(`the reference ${ref} leads nowhere`);
    },
  });
}
