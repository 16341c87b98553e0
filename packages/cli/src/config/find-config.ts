import { lstatSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { isFile, isFolder, readJson } from '@x/loader/internal';
import { UsageError } from '../cli-error';
import { isMapping, readData } from './read-data';

export const CONFIG_NAME = 'x-scan.yaml';
export const MANIFEST = 'package.json';
export const MANIFEST_KEY = 'x-scan';

/** The config file of the entry's project, or else that of the project that the command was typed in. */
export function findConfig(entry: string | undefined): string | undefined {
  const starts = entry === undefined ? ['.'] : [isFolder(entry) ? entry : dirname(entry), '.'];
  for (const folder of new Set(starts.flatMap((start) => foldersOfProject(resolve(start))))) {
    const [file, second] = configsIn(folder);
    if (file && second) {
      const both = [file, second].map((each) => relative('.', each)).join(' and ');
      throw new UsageError(`There are settings in both ${both}. Keep one, or choose with --config.`);
    }
    if (file) return file;
  }
  return undefined;
}

export function configsIn(folder: string): string[] {
  if (!isFolder(folder)) return [];
  // A link that leads nowhere counts, so that it stops the command.
  const files = [CONFIG_NAME, 'x-scan.yml']
    .map((name) => join(folder, name))
    .filter((file) => lstatSync(file, { throwIfNoEntry: false }));
  const manifest = join(folder, MANIFEST);
  // Every command comes by here, and only a manifest that is no plain JSON needs the reader that explains faults.
  const value = isFile(manifest) && (readJson(manifest) ?? readData(manifest).value);
  return isMapping(value) && MANIFEST_KEY in value ? [...files, manifest] : files;
}

/** From a folder up to its project's root. A config names code to run, so none is taken from outside. */
function foldersOfProject(start: string): string[] {
  const folders = [start];
  for (let folder = start; !isFile(join(folder, MANIFEST)); folders.push((folder = dirname(folder)))) {
    if (folder === dirname(folder)) return [start];
  }
  return folders;
}
