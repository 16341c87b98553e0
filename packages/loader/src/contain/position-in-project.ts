import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isProjectSource, packageOfFile } from '../compile/source-kind';

/** In a checkout of x-scan, its packages are not under node_modules. */
const OWN_FOLDERS = ['loader', 'cli'].map((name) => join(__dirname, '../../..', name, 'dist'));
const POSITION = /(?:^|\(|at (?:async )?)((?:file:\/\/|\/|[A-Za-z]:\\|\\\\).*?)(:\d+(?::\d+)?)\)?$/gm;

export const isOwnFile = (file: string): boolean => OWN_FOLDERS.some((folder) => file.startsWith(folder));

/** The first `file:line:column` of a stack trace that is the app's own code. */
export function positionInProject(stack = new Error().stack ?? ''): string | undefined {
  for (const [, location = '', line = ''] of stack.matchAll(POSITION)) {
    const file = location.startsWith('file:') ? fileURLToPath(location) : location;
    if (isProjectSource(file) && !isOwnFile(file) && !packageOfFile(file)) return file + line;
  }
  return undefined;
}
