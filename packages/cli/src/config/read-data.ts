import { relative } from 'node:path';
import type * as Core from '@x/core';
import type * as Internal from '@x/core/internal';
import { UsageError } from '../cli-error';

/** Reads a YAML or JSON file that the user is to mend if it is wrong. Errors name it from the working directory. */
export function readData(file: string): Internal.DataFile {
  /* eslint-disable @typescript-eslint/no-require-imports -- `--help` should not load them */
  const { ModuleError } = require('@x/core') as typeof Core;
  const { readDataFile } = require('@x/core/internal') as typeof Internal;
  /* eslint-enable @typescript-eslint/no-require-imports */
  try {
    return readDataFile(relative('.', file) || '.');
  } catch (error) {
    throw error instanceof ModuleError ? new UsageError(error.message) : error;
  }
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
