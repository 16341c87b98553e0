import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isProjectSource } from '../compile/source-kind';

const OWN_FOLDER = dirname(dirname(__dirname));
const POSITION = /(?:^|\(|at (?:async )?)((?:file:\/\/|\/|[A-Za-z]:\\|\\\\).*?)(:\d+(?::\d+)?)\)?$/gm;

/** The first `file:line:column` of a stack trace that is the app's own code. */
export function positionInProject(stack = new Error().stack ?? ''): string | undefined {
  for (const [, location = '', line = ''] of stack.matchAll(POSITION)) {
    const file = location.startsWith('file:') ? fileURLToPath(location) : location;
    if (isProjectSource(file) && !file.startsWith(OWN_FOLDER)) return file + line;
  }
  return undefined;
}
