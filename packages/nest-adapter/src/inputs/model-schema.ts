import { isSchema, toJsonSchema, type JsonSchema } from '@x/core';
import { classToJsonSchema, type ClassSchemaOptions } from '@x/scanner';
import type { Handler } from '../app/find-handlers';
import { metadataOf } from '../app/metadata-of';
import { embedded } from '../schemas/field-schema';
import type { Models } from '../swagger/documented-schema';
import { propertyNotes } from '../swagger/property-notes';

/** Describes a DTO by its rules and its Swagger decorators, or by the schema that it is or holds. */
export function modelSchema(type: unknown, options: ClassSchemaOptions, extra: Models['extra']): JsonSchema {
  const { side = 'input' } = options;
  const held = schemaHeldBy(type);
  if (held) return toJsonSchema(held, side);
  return classToJsonSchema(type, {
    ...options,
    notesOn(owner, schemaOfClass) {
      const schemaOf = (each: unknown): JsonSchema =>
        schemaHeldBy(each) ? embedded(modelSchema(each, options, extra)) : schemaOfClass(each);
      return propertyNotes(owner, side, { schemaOf, extra });
    },
  });
}

/** The schema behind a class from `createZodDto()` and its kin, or the value itself if it is a schema. */
export function schemaHeldBy(type: unknown): object | undefined {
  const { schema, zodSchema } = Object(type) as Record<string, unknown>;
  return [type, schema, zodSchema].find(isSchema) as object | undefined;
}

export function extraModelsOf({ controller, implementation }: Handler): Models['extra'] {
  return [implementation, controller].flatMap((target) => metadataOf(target, 'apiExtraModels') ?? []);
}
