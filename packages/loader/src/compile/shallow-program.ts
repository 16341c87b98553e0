import { dirname, resolve } from 'node:path';
import ts from 'typescript';
import { reuse, watchFiles, type Watched } from '../cache/file-states';
import { isProjectSource, type ModuleFormat } from './source-kind';
import { tsconfigOf } from './tsconfig-of';

/** What it takes to run the output here, whatever the project builds for. Nothing is type-checked. */
const OVERRIDES: ts.CompilerOptions = {
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  esModuleInterop: true,
  preserveConstEnums: true,
  verbatimModuleSyntax: false,
  isolatedModules: false,
  rewriteRelativeImportExtensions: false,
  importHelpers: false,
  noEmitHelpers: false,
  noCheck: true,
  noEmit: false,
  noEmitOnError: false,
  emitDeclarationOnly: false,
  declaration: false,
  composite: false,
  incremental: false,
  outFile: undefined,
  sourceMap: true,
  inlineSourceMap: false,
  removeComments: false,
  lib: ['lib.es5.d.ts'],
  types: [],
};

const PARSE_OPTIONS = {
  languageVersion: ts.ScriptTarget.ES2022,
  jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
};

const programs = new Map<string, Watched<ts.Program>[]>();
const parsed = new Map<string, ts.SourceFile>();
const resolved = new Map<string, Watched<string | undefined>>();

/** A file's syntax tree. It is read each time, so that an edit is seen, and so is the reading by a cache. */
export function parseFile(path: string, isWanted?: (text: string) => boolean): ts.SourceFile | undefined {
  const text = ts.sys.readFile(path);
  if (text === undefined || isWanted?.(text) === false) return undefined;
  const name = path.replaceAll('\\', '/');
  if (parsed.get(name)?.text !== text) parsed.set(name, ts.createSourceFile(name, text, PARSE_OPTIONS, true));
  return parsed.get(name);
}

/** The file that has an import's types, by the settings of the project that `asker` is in. */
export function resolveTypes(specifier: string, importer: string, asker: string): string | undefined {
  const key = JSON.stringify([specifier, dirname(importer), tsconfigOf(asker)?.path]);
  const found =
    resolved.get(key) ??
    watchFiles(() => {
      const { resolvedModule } = ts.resolveModuleName(
        specifier,
        importer,
        optionsFor(asker, 'commonjs'),
        ts.sys,
      );
      return resolvedModule?.resolvedFileName;
    });
  resolved.set(key, found);
  return reuse(found);
}

/** A program that holds a file and what it imports, with the settings of the project that `asker` is in. */
export function programWith(file: string, format: ModuleFormat, asker = file): ts.Program {
  const key = `${format} ${tsconfigOf(asker)?.path ?? ''}`;
  const known = programs.get(key) ?? [];
  const holder = known.find(({ result: program }) => {
    const sourceFile = program.getSourceFile(file);
    // A package's file can be asked about, but not emitted.
    return sourceFile && (file !== asker || !program.isSourceFileFromExternalLibrary(sourceFile));
  });
  if (holder) return reuse(holder);

  const options = optionsFor(asker, format);
  const made = watchFiles(() => ts.createProgram([file], options, shallowHost(options)));
  programs.set(key, [...known, made]);
  return reuse(made);
}

export function forgetPrograms(): void {
  programs.clear();
  resolved.clear();
}

export function optionsFor(file: string, format: ModuleFormat): ts.CompilerOptions {
  const json = tsconfigOf(file)?.config.compilerOptions ?? {};
  const folder = dirname(tsconfigOf(file)?.path ?? file);
  const { options } = ts.convertCompilerOptionsFromJson(json, folder);
  const target = options.target ?? ts.ScriptTarget.ES2022;
  const keepsJsx = [undefined, ts.JsxEmit.Preserve, ts.JsxEmit.ReactNative].includes(options.jsx);
  return {
    ...options,
    ...OVERRIDES,
    pathsBasePath: resolve(folder, json.baseUrl ?? '.'),
    module: format === 'module' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    useDefineForClassFields: options.useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022,
    // Off unless asked for, as up to TypeScript 5. It decides the metadata of `string | null`.
    strictNullChecks: options.strictNullChecks ?? options.strict ?? false,
    jsx: keepsJsx ? ts.JsxEmit.ReactJSX : options.jsx,
  };
}

/** Reads the types of the packages that the project imports, but not of the packages that those import. */
function shallowHost(options: ts.CompilerOptions): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  const cache = ts.createModuleResolutionCache(host.getCurrentDirectory(), (name) => name, options);
  return {
    ...host,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    getSourceFile: (file) => parseFile(file),
    resolveModuleNameLiterals: (names, importer) =>
      names.map(({ text }) =>
        text.startsWith('.') || isProjectSource(importer.replace(/\.d\.[cm]?ts$/, '.js'))
          ? ts.resolveModuleName(text, importer, options, host, cache)
          : { resolvedModule: undefined },
      ),
    resolveTypeReferenceDirectiveReferences: (references) =>
      references.map(() => ({ resolvedTypeReferenceDirective: undefined })),
  };
}
