// Node knows where an ES module failed to parse, and prints it only if the error ends the process. No property
// holds it. But `vm` puts it at the head of the stack of any error that a script throws.
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { needsCompiling } from '../compile/source-kind';

/** The file that Node could not parse, be it the app's or a package's. */
export function syntaxErrorPosition(error: Error): string | undefined {
  try {
    runInNewContext('throw error', { error }, { displayErrors: true });
  } catch {
    // It was thrown to have its stack filled in.
  }
  const [, url, line = ''] = /^(file:.+)(:\d+)\n/.exec(error.stack ?? '') ?? [];
  if (url === undefined) return undefined;
  const file = fileURLToPath(url);
  // The lines of compiled code are not those of its source.
  return needsCompiling(file) ? file : file + line;
}
