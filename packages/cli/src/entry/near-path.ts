import { basename, dirname, join, resolve } from 'node:path';
import { isFolder, readFolder } from '@x/loader/internal';
import { nearest } from '../text/did-you-mean';

/** The existing path that a mistyped one most likely means, mended one segment at a time. */
export function nearPath(typed: string, cwd: string): string | undefined {
  const parent = dirname(typed);
  if (parent === typed) return undefined;
  const folder = isFolder(resolve(cwd, parent)) ? parent : nearPath(parent, cwd);
  if (folder === undefined) return undefined;
  const names = readFolder(resolve(cwd, folder)).map(({ name }) => name);
  const name = nearest(basename(typed), names);
  return name && join(folder, name);
}
