/* eslint-disable @typescript-eslint/no-require-imports -- each compiler is loaded only if a file needs it */
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type * as swc from './compile-with-swc';
import type * as typescript from './compile-with-typescript';
import type { Compiled, CompileRequest } from './compiler';
import { isTypeScript, type ModuleFormat } from './source-kind';
import { tsconfigOf } from './tsconfig-of';

const EXPORT_LIST = /^\s*export\s*\{/m;
const IMPORT_AFTER_STATEMENT = /^[\w$.]+(\(| = )[^]*^import\s/m;

const compiled = new Map<string, Compiled>();
let typeScript: typeof typescript | undefined;

/** The file as JavaScript of the given format, with its source map. */
export function compileSource(file: string, format: ModuleFormat): Compiled {
  const key = `${format} ${file}`;
  const result = compiled.get(key) ?? compile(file, format);
  compiled.set(key, result);
  return result;
}

export function forgetCompiled(files: ReadonlySet<string>): void {
  for (const file of files) for (const format of ['module', 'commonjs']) compiled.delete(`${format} ${file}`);
  typeScript?.forgetParsed(files);
}

/**
 * The code to run, after a one-line preamble. The map is inline, which is how Node's stack traces
 * and `module.findSourceMap(file)` get it.
 */
export function withSourceMap({ code, map }: Compiled, file: string, preamble: string): string {
  const { mappings = '', names = [] } = JSON.parse(map) as { mappings?: string; names?: string[] };
  const shifted = { version: 3, sources: [pathToFileURL(file).href], names, mappings: `;${mappings}` };
  const url = `data:application/json;base64,${Buffer.from(JSON.stringify(shifted)).toString('base64')}`;
  return `${preamble}\n${code.replace(/^#!/, '//')}\n//# sourceMappingURL=${url}`;
}

function compile(file: string, format: ModuleFormat): Compiled {
  const options = tsconfigOf(file)?.config.compilerOptions ?? {};
  const request = { file, format, options, source: readFileSync(file, 'utf8') };
  return needsTypeScript(request)
    ? (typeScript ??= require('./compile-with-typescript') as typeof typescript).compileWithTypeScript(
        request,
      )
    : (require('./compile-with-swc') as typeof swc).compileWithSwc(request);
}

/**
 * swc is much faster, but differs from tsc where it matters to a running app: it cannot tell the
 * metadata of an imported enum or alias, nor whether a re-export is only a type, and it hoists imports
 * above a call such as `dotenv.config()`.
 */
function needsTypeScript({ file, source, format, options }: CompileRequest): boolean {
  if (!isTypeScript(file)) return false;
  if (format === 'module') {
    const isolated = options.isolatedModules === true || options.verbatimModuleSyntax === true;
    return options.emitDecoratorMetadata === true || (!isolated && EXPORT_LIST.test(source));
  }
  // tsc has no CommonJS for these.
  if (file.endsWith('.mts') || source.includes('import.meta')) return false;
  return options.emitDecoratorMetadata === true || IMPORT_AFTER_STATEMENT.test(source);
}
