import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { keepBytecode } from '../cache/disk-cache';
import { commonJsLoader } from '../compile/commonjs-loader';
import { entryFormat } from '../compile/entry-format';
import { hookSubstitutes } from '../substitute/hook-substitutes';
import { hookImport } from './hook-import';
import { hookRequire } from './hook-require';

export interface ImportOptions {
  /** Run the file as the process's main module, so that `require.main === module`. */
  asMain?: boolean;
  /** Interrupts a CommonJS file that blocks the thread for this long. */
  timeoutMs?: number;
}

let hooked = false;

/**
 * Runs a JavaScript or TypeScript file from source, with everything that it imports.
 * The exports come in a box, since they may be a promise themselves.
 *
 * @example
 * const { exports } = await importSource('/project/modules/add.ts');
 */
export async function importSource(file: string, options: ImportOptions = {}): Promise<{ exports: unknown }> {
  if (!hooked) {
    hooked = true;
    keepBytecode();
    process.setSourceMapsEnabled(true);
    hookImport();
    hookRequire();
    hookSubstitutes();
  }
  if (entryFormat(file) === 'module') return { exports: (await import(pathToFileURL(file).href)) as unknown };

  const load = () => commonJsLoader._load(file, options.asMain ? null : module, options.asMain);
  const timeout = options.timeoutMs === undefined ? undefined : Math.ceil(options.timeoutMs);
  return { exports: runInNewContext('load()', { load }, { timeout, displayErrors: false }) };
}
