import type { Example, JsonSchema } from '@x/core';

/** Where a schema can come from, in falling order of trust. */
export const INPUT_SOURCES = ['override', 'validator', 'openapi', 'types', 'handler', 'path'] as const;

/** Where an input's schema came from. */
export type InputSource = (typeof INPUT_SOURCES)[number];

/** The part of a request that holds an input. */
export type InputLocation = 'path' | 'query' | 'body' | 'header';

/** A place in the app's source. */
export interface SourceLocation {
  /** An absolute path. */
  file: string;
  /** From 1. */
  line: number;
}

/** What one source says about a route. The scanner merges all such statements by trust. */
export interface RouteFacts {
  source: InputSource;
  /** An explicit name or an operationId. */
  name?: string;
  description?: string;
  deprecated?: boolean;
  tags?: readonly string[];
  examples?: readonly Example[];
  /**
   * A schema for each part of the request that the source knows. An object with no fields says that there
   * are none; `additionalProperties: true`, that there may be more. A file is a string of format `binary`.
   */
  inputs?: Partial<Record<InputLocation, JsonSchema>>;
  /** How fields of the body are stored. It gives a type to a listed field that has none, and adds no field. */
  storedAs?: Readonly<Record<string, JsonSchema>>;
  /** The media type in which the route reads its body. The default is JSON. */
  bodyType?: string;
  /** The media type for a body that turns out to be one text, where no `bodyType` is stated. */
  textBodyType?: string;
  /** What a successful response is said to hold. Nothing enforces it, so it never fails a call. */
  output?: JsonSchema;
  /** Where the route is written: the call that adds it, or the method of its controller. */
  location?: SourceLocation;
  /** What stayed unknown, each with its fix. */
  warnings?: readonly string[];
}
