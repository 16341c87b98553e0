import type { Module } from '../module/module';
import type { JsonSchema } from '../schema/json-schema';

/**
 * What a module gives, for a document or a type: the schema that it is held to, or else what its route is
 * said to return, which nothing enforces.
 *
 * @example
 * const schema = outputSchemaOf(module) ?? {};
 */
export function outputSchemaOf({ outputSchema, metadata }: Module): JsonSchema | undefined {
  return outputSchema ?? (metadata.http_output as JsonSchema | undefined);
}
