import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ModuleError } from '@x/core';
import { readDataFile, type DataFile } from '@x/core/internal';

export const INVALID = 'BINDING_FILE_INVALID';

/** One file holds all the bindings of an app where apcore's Hono adapter wrote it. */
const MAX_BYTES = 8 * 1024 * 1024;

export interface BindingFile extends DataFile {
  path: string;
}

/**
 * Parses one file, or the `*.binding.yaml` and `*.binding.yml` files of a directory in the order of their names.
 *
 * @example
 * readBindingFiles('bindings').map(({ path }) => path); // ['bindings/tasks.list.binding.yaml']
 */
export function readBindingFiles(place: string): BindingFile[] {
  const stats = statSync(place, { throwIfNoEntry: false });
  if (!stats) {
    throw new ModuleError(INVALID, `${place}: There is no such directory. x-scan --output yaml writes one.`);
  }
  const paths = stats.isDirectory()
    ? readdirSync(place)
        .filter((name) => /^[^.].*\.binding\.ya?ml$/i.test(name))
        .sort()
        .map((name) => join(place, name))
    : [place];
  return paths.map((path) => ({ path, ...readDataFile(path, { code: INVALID, maxBytes: MAX_BYTES }) }));
}
