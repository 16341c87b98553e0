import { readFileSync } from 'node:fs';
import { compileSource } from './compile-source';
import { resolveSource } from './resolve-source';
import {
  isDeclaredModule,
  isProjectSource,
  needsCompiling,
  parsesAsCommonJs,
  type ModuleFormat,
} from './source-kind';

/**
 * How to run a file. One that is not declared an ES module runs as CommonJS, as under tsc,
 * unless it or a file that it imports has a top-level `await`.
 */
export function entryFormat(file: string): ModuleFormat {
  return isDeclaredModule(file) || awaitsAtTopLevel(file, new Set()) ? 'module' : 'commonjs';
}

function awaitsAtTopLevel(file: string, seen: Set<string>): boolean {
  if (seen.has(file) || !isProjectSource(file)) return false;
  seen.add(file);
  if (!needsCompiling(file) && parsesAsCommonJs(readFileSync(file, 'utf8'))) return false;

  const { code } = compileSource(file, 'commonjs');
  if (code.includes('await') && !parsesAsCommonJs(code)) return true;
  return [...code.matchAll(/\brequire\(["']([^"']+)["']\)/g)].some(([, specifier = '']) => {
    const imported = resolveSource(specifier, file, 'commonjs');
    return imported !== undefined && awaitsAtTopLevel(imported, seen);
  });
}
