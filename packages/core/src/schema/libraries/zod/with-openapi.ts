import { isRecord } from '../../../records';
import type { JsonSchema } from '../../json-schema';
import { withMetadata } from '../metadata';

/** Adds `.openapi()` metadata, where what is said of a parameter holds for its schema too. */
export function withOpenapi(schema: JsonSchema, metadata: unknown): JsonSchema {
  if (!isRecord(metadata)) return schema;
  const { description, example, examples, deprecated } = isRecord(metadata.param) ? metadata.param : {};
  return withMetadata(withMetadata(schema, { description, example, examples, deprecated }), metadata);
}
