import { readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { Entry } from '../read/read-entries';
import type { CodeTarget } from '../target-of';

const NOT_FOUND = 'BINDING_MODULE_NOT_FOUND';
const EXTENSIONS = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts'];
const SEARCH_DEPTH = 5;

/** The file of a code target. A path counts from the binding's directory, the one above it, or the working one. */
export function findCode(entry: Entry, { specifier, exportName }: CodeTarget): string {
  const folder = resolve(entry.folder);
  if (!specifier) return fileOfClass(entry, dirname(folder), exportName);
  if (specifier.split(/[\\/]/).includes('..')) {
    const message = `A target may not have "..". Write its path from the directory above the bindings.`;
    throw entry.fault('target', message, 'BINDING_INVALID_TARGET');
  }
  const isPath = specifier.startsWith('.') || isAbsolute(specifier);
  const file =
    (isPath ? undefined : packageEntry(specifier, folder)) ??
    [folder, dirname(folder), '.'].flatMap((base) => spellingsOf(resolve(base, specifier))).find(isFile);
  if (file) return file;
  throw entry.fault('target', `${specifier} is not in ${folder}, nor in the directory above it.`, NOT_FOUND);
}

function spellingsOf(path: string): string[] {
  const completed = [path, join(path, 'index')].flatMap((stem) => EXTENSIONS.map((each) => stem + each));
  return [path, path.replace(/(?<=\.[cm]?)js$/, 'ts'), ...completed];
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function packageEntry(name: string, folder: string): string | undefined {
  try {
    return createRequire(join(folder, 'index.js')).resolve(name);
  } catch {
    return undefined;
  }
}

/** `EmailService` is looked for in `email.service.ts`, `email-service.js` and the like. */
function fileOfClass(entry: Entry, project: string, className: string): string {
  const plain = (name: string): string => name.replace(/[-_.]/g, '').toLowerCase();
  const search = (folder: string, depth: number): string[] =>
    readdirSync(folder, { withFileTypes: true }).flatMap((each) => {
      const path = join(folder, each.name);
      if (each.isDirectory())
        return depth && !/^(\.|node_modules$)/.test(each.name) ? search(path, depth - 1) : [];
      return plain(/^(.*)\.[cm]?[jt]s$/.exec(each.name)?.[1] ?? '') === plain(className) ? [path] : [];
    });
  const [file, ...others] = search(project, SEARCH_DEPTH);
  if (file && !others.length) return file;
  const cause = file ? `Several files are (${[file, ...others].join(', ')})` : `No file in ${project} is`;
  const fix = `Name the file, as in ./file:${entry.binding.target}.`;
  throw entry.fault('target', `${cause} named after ${className}. ${fix}`, NOT_FOUND);
}
