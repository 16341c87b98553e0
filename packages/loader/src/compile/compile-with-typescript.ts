import { dirname, resolve } from 'node:path';
import ts from 'typescript';
import type { Compiled, CompileRequest } from './compiler';
import { isProjectSource } from './source-kind';
import { SourceSyntaxError } from './source-syntax-error';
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

const programs = new Map<string, ts.Program[]>();
const parsed = new Map<string, ts.SourceFile | undefined>();

/** Compiles one file as `tsc` does, knowing what each name that it imports stands for. */
export function compileWithTypeScript(request: CompileRequest): Compiled {
  const program = programWith(request);
  const sourceFile = program.getSourceFile(request.file);
  const [fault] = program.getSyntacticDiagnostics(sourceFile);
  if (fault) {
    const { line, character } = fault.file.getLineAndCharacterOfPosition(fault.start);
    const message = ts.flattenDiagnosticMessageText(fault.messageText, ' ');
    throw new SourceSyntaxError(message, `${request.file}:${line + 1}:${character + 1}`);
  }

  const compiled = { code: '', map: '{}' };
  program.emit(sourceFile, (name, text) => {
    if (name.endsWith('.map')) compiled.map = text;
    else compiled.code = text.replace(/\/\/# sourceMappingURL=.*\s*$/, '');
  });
  return compiled;
}

export function forgetParsed(files: ReadonlySet<string>): void {
  programs.clear();
  for (const name of parsed.keys()) if (files.has(resolve(name))) parsed.delete(name);
}

function programWith(request: CompileRequest): ts.Program {
  const key = `${request.format} ${tsconfigOf(request.file)?.path ?? ''}`;
  const known = programs.get(key) ?? [];
  const holder = known.find((program) => {
    const sourceFile = program.getSourceFile(request.file);
    return sourceFile && !program.isSourceFileFromExternalLibrary(sourceFile);
  });
  if (holder) return holder;

  const options = optionsFor(request);
  const program = ts.createProgram([request.file], options, shallowHost(options));
  programs.set(key, [...known, program]);
  return program;
}

function optionsFor({ file, format, options: json }: CompileRequest): ts.CompilerOptions {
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
    getSourceFile(file, parseOptions) {
      if (!parsed.has(file)) parsed.set(file, host.getSourceFile(file, parseOptions));
      return parsed.get(file);
    },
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
