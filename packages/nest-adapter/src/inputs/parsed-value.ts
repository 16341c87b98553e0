import type { JsonSchema } from '@x/core';
import type { ClassSchemaOptions } from '@x/scanner';
import { enumSchema } from '../schemas/enum-schema';
import { embedded } from '../schemas/field-schema';
import type { Pipe } from './pipe';

/** A value that an argument takes. */
export interface Value {
  schema: JsonSchema;
  required: boolean;
}

interface ParseOptions extends ClassSchemaOptions {
  optional?: boolean;
  default?: unknown;
  items?: unknown;
}

type SchemaOfClass = (type: unknown, options: ClassSchemaOptions) => JsonSchema;

const SCALARS: Record<string, JsonSchema> = {
  ParseIntPipe: { type: 'integer' },
  ParseFloatPipe: { type: 'number' },
  ParseBoolPipe: { type: 'boolean' },
  ParseUUIDPipe: { type: 'string', format: 'uuid' },
  ParseDatePipe: { type: 'string', format: 'date-time' },
};

/** What Nest's `Parse…` and `DefaultValue` pipes ask of a value, if there are any among these. */
export function parsedValue(pipes: readonly Pipe[], schemaOf: SchemaOfClass): Value | undefined {
  let fallback: JsonSchema | undefined;
  for (const pipe of pipes) {
    if (pipe.is('DefaultValuePipe')) fallback ??= { default: pipe.fields.defaultValue };
    const options = Object(pipe.fields.options) as ParseOptions;
    const schema = parsedSchema(pipe, options, schemaOf);
    // Later pipes get what this one made, and a default that follows it comes too late.
    if (schema) {
      return {
        schema: { ...schema, ...fallback },
        required: !(fallback ?? options.default) && !options.optional,
      };
    }
  }
  return fallback && { schema: fallback, required: false };
}

function parsedSchema(pipe: Pipe, options: ParseOptions, schemaOf: SchemaOfClass): JsonSchema | undefined {
  if (pipe.is('ParseEnumPipe')) return enumSchema(Object(pipe.fields.enumType) as object);
  if (pipe.is('ParseArrayPipe')) return { type: 'array', items: embedded(schemaOf(options.items, options)) };
  return Object.entries(SCALARS).find(([name]) => pipe.is(name))?.[1];
}
