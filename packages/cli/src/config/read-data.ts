import { relative } from 'node:path';
import type * as Core from '@x/core';
import { UsageError } from '../cli-error';

/** Reads a YAML or JSON file that the user is to mend if it is wrong. Errors name it from the working directory. */
export function readData(file: string): Core.DataFile {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- `--help` should not load it
  const { readDataFile, ModuleError } = require('@x/core') as typeof Core;
  try {
    return readDataFile(relative('.', file) || '.');
  } catch (error) {
    throw error instanceof ModuleError ? new UsageError(error.message) : error;
  }
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
