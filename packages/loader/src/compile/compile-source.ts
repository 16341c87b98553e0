/* eslint-disable @typescript-eslint/no-require-imports -- each compiler is loaded only if a file needs it */
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { digestCode } from '../cache/digest';
import { DiskCache } from '../cache/disk-cache';
import { areUnchanged, watchFiles, type Watched } from '../cache/file-states';
import { ownWork } from '../own-work';
import type * as swc from './compile-with-swc';
import type * as typescript from './compile-with-typescript';
import type { Compiled, CompileRequest, Meaning, Question } from './compiler';
import { isTypeScript, type ModuleFormat } from './source-kind';
import { tsconfigOf } from './tsconfig-of';

const EXPORT_LIST = /^\s*export\s*\{/m;
const IMPORT_AFTER_STATEMENT = /^[\w$.]+(\(| = )[^]*^import\s/m;

/** A compiled file, with what it was told of other files' names. It holds for as long as those answers do. */
type Stored = Watched<Compiled> & { answers: [Question, Meaning][] };

const cache = new DiskCache('compiled', () => [
  digestCode(__dirname),
  ...['@swc/core', 'typescript'].map(
    (name) => (require(`${name}/package.json`) as { version: string }).version,
  ),
]);
const compiled = new Map<string, Compiled>();
const meanings = new Map<string, Meaning>();

let typeScript: typeof typescript | undefined;
const loadTypeScript = () => (typeScript ??= require('./compile-with-typescript') as typeof typescript);

/** The file as JavaScript of the given format, with its source map. */
export function compileSource(file: string, format: ModuleFormat): Compiled {
  const key = `${format} ${file}`;
  const result = compiled.get(key) ?? recallOrCompile(file, format);
  compiled.set(key, result);
  return result;
}

export function forgetCompiled(files: ReadonlySet<string>): void {
  for (const file of files) for (const format of ['module', 'commonjs']) compiled.delete(`${format} ${file}`);
  meanings.clear();
  typeScript?.forgetPrograms();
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

function recallOrCompile(file: string, format: ModuleFormat): Compiled {
  const tsconfig = tsconfigOf(file);
  const options = tsconfig?.config.compilerOptions ?? {};
  const request = { file, format, options, source: readFileSync(file, 'utf8') };
  const isCurrent = ({ files, answers }: Stored) =>
    areUnchanged(files) &&
    answers.every(([question, meaning]) => isDeepStrictEqual(answer(question, file), meaning));
  const make = () => ownWork(() => compile(request), `Compiling ${file}`);
  return cache.remember([request, tsconfig?.path], make, isCurrent).result;
}

function compile(request: CompileRequest): Stored {
  const answers: Stored['answers'] = [];
  const ask = (question: Question): Meaning => {
    const meaning = answer(question, request.file);
    answers.push([question, meaning]);
    return meaning;
  };
  // Loaded before the watch begins, since their versions stand for their files.
  const compiler = needsTypeScript(request)
    ? loadTypeScript().compileLikeTsc
    : (require('./compile-with-swc') as typeof swc).compileWithSwc;
  return { ...watchFiles(() => compiler(request, ask)), answers };
}

/** Many files ask the same, and one answer may rest on many files, so each is stored on its own. */
function answer(question: Question, asker: string): Meaning {
  const tsconfig = tsconfigOf(asker);
  const key = JSON.stringify([question, tsconfig?.path]);
  const lookUp = () => {
    const { lookUpName } = loadTypeScript();
    return watchFiles(() => lookUpName(question, asker));
  };
  const meaning =
    meanings.get(key) ??
    cache.remember([key, tsconfig?.config.compilerOptions], lookUp, ({ files }) => areUnchanged(files))
      .result;
  meanings.set(key, meaning);
  return meaning;
}

/**
 * On its own, swc differs from tsc where it matters to a running app: it cannot tell the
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
