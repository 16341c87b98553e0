import { readFileSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { lookup } from 'mrmime';
import { isFile } from '@x/loader/internal';
import { UsageError } from '../cli-error';

const MAX_MIB = 64;

/** A file on disk as a tool takes it. The `@` that curl needs may stand before the path. */
export function readFileInput(typed: string, folder: string): Record<string, string> {
  const file = [typed, typed.replace(/^@/, '')].map((path) => resolve(folder, path)).find(isFile);
  if (!file) throw new UsageError(`there is no file ${typed}.`);
  if (statSync(file).size > MAX_MIB * 2 ** 20) {
    throw new UsageError(`${typed} is larger than the limit of ${MAX_MIB} MiB.`);
  }
  try {
    const contentType = lookup(file) ?? 'application/octet-stream';
    return { filename: basename(file), contentType, base64: readFileSync(file, 'base64') };
  } catch (error) {
    throw new UsageError(`${typed} cannot be read: ${(error as Error).message}`);
  }
}
