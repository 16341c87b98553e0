import { readDataFile } from '@x/core/internal';
import type { RouteReader } from '@x/scanner';
import { openApiReader } from '@x/scanner/internal';

/** The documents of large APIs run to tens of megabytes. */
const MAX_BYTES = 32 * 1024 * 1024;

export function readOpenApiFile(file: string): RouteReader {
  const { value, faultAt } = readDataFile(file, { maxBytes: MAX_BYTES });
  try {
    return openApiReader(value ?? {});
  } catch {
    throw faultAt(
      [],
      'This is no OpenAPI document. One has "paths", and "openapi": "3.x" or "swagger": "2.0".',
    );
  }
}
