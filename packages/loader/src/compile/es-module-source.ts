import { readFileSync } from 'node:fs';
import { parse as lexCommonJs } from 'cjs-module-lexer';
import { compileSource, withSourceMap } from './compile-source';
import { createRequireAt, facade } from './facade';
import { resolveSource } from './resolve-source';
import { isDeclaredModule, isProjectSource, needsCompiling, parsesAsCommonJs } from './source-kind';

/** What bundlers and Bun let an ES module use. */
const COMMONJS_NAMES = {
  __dirname: 'import.meta.dirname',
  __filename: 'import.meta.filename',
  require: createRequireAt('import.meta.url'),
};

const MAIN_CHECK = /\bimport\.meta\.main\b|\brequire\.main ===? module\b/g;

/** The source that `import` gets for a file of the project, or nothing if Node can load it as it is. */
export function esModuleSource(file: string): string | undefined {
  if (file.endsWith('.json')) return facade(Object.keys(JSON.parse(readFileSync(file, 'utf8')) as object));

  // A file that was required must not run a second time.
  const required = require.cache[file];
  if (required?.loaded && (needsCompiling(file) || !isDeclaredModule(file))) {
    return facade(Object.keys(Object(required.exports) as object));
  }

  const source = readFileSync(file, 'utf8');
  if (!needsCompiling(file)) {
    const runsAsItIs = isDeclaredModule(file) ? source.search(MAIN_CHECK) < 0 : parsesAsCommonJs(source);
    if (runsAsItIs) return undefined;
  } else if (isWrittenAsCommonJs(file, source)) {
    return facade(exportNames(file));
  }

  const { code, map } = compileSource(file, 'module');
  const isMain = String(file === process.argv[1]);
  const patched = code.replace(MAIN_CHECK, (check) => isMain.padEnd(check.length));
  return withSourceMap({ code: patched, map }, file, commonJsNamesFor(patched));
}

function isWrittenAsCommonJs(file: string, source: string): boolean {
  if (file.endsWith('.cts')) return true;
  return (
    !isDeclaredModule(file) &&
    /^\s*(export\s*=|module\.exports\b|exports\.|import \w+ = require)/m.test(source)
  );
}

function exportNames(file: string, seen = new Set<string>()): string[] {
  if (seen.has(file) || !isProjectSource(file)) return [];
  seen.add(file);
  const { code } = compileSource(file, 'commonjs');
  const { exports, reexports } = lexCommonJs(code);
  const inherited = reexports.flatMap((specifier) => resolveSource(specifier, file, 'commonjs') ?? []);
  return [...exports, ...inherited.flatMap((each) => exportNames(each, seen))];
}

function commonJsNamesFor(code: string): string {
  const isUsed = (name: string) => new RegExp(`\\b${name}\\b`).test(code);
  const isDeclared = (name: string) =>
    new RegExp(
      `^(export )?(const|let|var|function|import)\\b([^=;(]*|[^;]*,\\s*)\\b${name}\\b(?=\\s*[=,;}]|\\s+from)|^function ${name}\\b`,
      'm',
    ).test(code);
  return Object.entries(COMMONJS_NAMES)
    .filter(([name]) => isUsed(name) && !isDeclared(name))
    .map(([name, value]) => `var ${name} = ${value};`)
    .join(' ');
}
