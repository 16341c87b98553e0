import type { Schema } from '@x/core';

/** The parts of Swagger 2.0, OpenAPI 3.0 and 3.1 that x-scan reads. */
export interface Document {
  basePath?: string;
  consumes?: string[];
  servers?: Server[];
  paths?: Record<string, PathItem | undefined>;
}

export interface Server {
  url?: string;
  variables?: Record<string, { default?: string } | undefined>;
}

interface PathItem {
  servers?: Server[];
  parameters?: Parameter[];
  [method: string]: unknown;
}

export interface Operation {
  operationId?: string;
  summary?: string;
  description?: string;
  tags?: string[];
  deprecated?: boolean;
  servers?: Server[];
  consumes?: string[];
  parameters?: Parameter[];
  requestBody?: Payload;
  responses?: Record<string, Payload | undefined>;
}

export interface Media {
  schema?: Schema;
  example?: unknown;
  examples?: Record<string, { value?: unknown } | undefined>;
}

/** A request body or a response. Swagger 2.0 puts the schema on it, and OpenAPI 3 under a media type. */
export interface Payload extends Media {
  description?: string;
  content?: Record<string, Media | undefined>;
}

export interface Parameter extends Payload {
  name: string;
  in: string;
  required?: boolean;
  deprecated?: boolean;
  style?: string;
  explode?: boolean;
  collectionFormat?: string;
  allowEmptyValue?: boolean;
}

/** A list that a hand-written document may have left out, left empty, or written as something else. */
export function listOf<Item>(list: readonly Item[] | undefined): Item[] {
  return Array.isArray(list) ? (list as Item[]).filter(Boolean) : [];
}
