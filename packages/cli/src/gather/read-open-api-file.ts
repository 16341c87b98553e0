import { readDataFile } from '@x/core/internal';
import type { RouteReader } from '@x/scanner';
import { isDocument, openApiReader, type Document } from '@x/scanner/internal';

/** The documents of large APIs run to tens of megabytes. */
const MAX_BYTES = 32 * 1024 * 1024;

export function readOpenApiFile(file: string): RouteReader {
  return openApiReader(readOpenApiDocument(file));
}

export function readOpenApiDocument(file: string): Document {
  const { value, faultAt } = readDataFile(file, { maxBytes: MAX_BYTES });
  if (isDocument(value)) return value;
  throw faultAt(
    [],
    'This is no OpenAPI document. One has "paths", and "openapi": "3.x" or "swagger": "2.0".',
  );
}
