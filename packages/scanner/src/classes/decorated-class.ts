import type { JsonSchema, Side } from '@x/core';

/** A class whose decorators describe a value, such as a DTO. */
export type DecoratedClass = abstract new (...parameters: never[]) => unknown;

/** What documentation, such as Swagger's decorators, says about a property. */
export interface PropertyNote {
  schema: JsonSchema;
  required: boolean;
}

/** The options that the app gives to class-validator and class-transformer, and a few about the schema. */
export interface ClassSchemaOptions {
  groups?: readonly string[];
  always?: boolean;
  strictGroups?: boolean;
  whitelist?: boolean;
  skipMissingProperties?: boolean;
  skipUndefinedProperties?: boolean;
  skipNullProperties?: boolean;
  excludeExtraneousValues?: boolean;
  enableImplicitConversion?: boolean;
  /** An `output` is described by its notes alone. The default is `input`. */
  side?: Side;
  /** The values travel as text, as in a query or a form, so none can be null. */
  asText?: boolean;
  /** Notes on a class's properties, by name. They fill in what the rules leave open. */
  notesOn?: (
    type: DecoratedClass,
    schemaOf: (type: unknown) => JsonSchema,
  ) => ReadonlyMap<string, PropertyNote>;
}
