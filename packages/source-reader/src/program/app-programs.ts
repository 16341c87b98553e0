import { extname } from 'node:path';
import ts from 'typescript';
import { isAppFile } from './is-app-file';
import { parseOnce } from './parsed-files';
import { projectSettings } from './project-settings';

/** Names that frameworks' types build on. Node's and the DOM's own declarations are too large to parse for them. */
const PLATFORM_FILE = '/node_modules/x-scan-platform.d.ts';
const PLATFORM_TYPES = `
  interface Blob { readonly size: number; readonly type: string; arrayBuffer(): Promise<ArrayBuffer> }
  interface File extends Blob { readonly name: string }
  interface Buffer extends Uint8Array {}
  interface URL { href: string; toJSON(): string }
  interface Response { readonly status: number; arrayBuffer(): Promise<ArrayBuffer> }`;

/** Large packages that others import, but that say nothing about data unless the app names them itself. */
const ONLY_ON_DEMAND = /^(rxjs|aws-sdk|@aws-sdk|@smithy|undici-types|typescript)(\/|$)/;

/** Makes a program of the app's files and the types of the given imports. Other packages' types are `any`. */
export type ProgramMaker = (packages: ReadonlySet<string>) => ts.Program;

/** Finds a file of the app that the compiler does not, as in a workspace package that is not linked. */
type FindOwnFile = (name: string, importer: string) => string | undefined;

/** Programs that start from the same files, and share what has been parsed and resolved. */
export function appPrograms(roots: readonly [string, ...string[]], findOwnFile?: FindOwnFile): ProgramMaker {
  const { options, ambientFiles } = projectSettings(roots[0]);
  const base = ts.createCompilerHost(options, true);
  const resolutions = ts.createModuleResolutionCache(base.getCurrentDirectory(), (name) => name, options);
  const platform = ts.createSourceFile(PLATFORM_FILE, PLATFORM_TYPES, ts.ScriptTarget.ESNext);
  const parse = parseOnce();
  const getSourceFile: typeof parse = (file, given) =>
    file === PLATFORM_FILE ? platform : parse(file, given);

  return (packages) => {
    const resolve = (name: string, importer: string): ts.ResolvedModuleWithFailedLookupLocations => {
      const found = ts.resolveModuleName(name, importer, options, base, resolutions);
      const own = found.resolvedModule ? undefined : findOwnFile?.(name, importer);
      if (own) return { resolvedModule: { resolvedFileName: own, extension: extname(own) } };
      const isWanted =
        isAppFile(found.resolvedModule?.resolvedFileName ?? '') ||
        packages.has(name) ||
        (isAppFile(importer) ? name.startsWith('.') : !ONLY_ON_DEMAND.test(name));
      return isWanted ? found : { resolvedModule: undefined };
    };
    return ts.createProgram([...roots, ...ambientFiles, PLATFORM_FILE], options, {
      ...base,
      getSourceFile,
      resolveModuleNameLiterals: (names, importer) => names.map(({ text }) => resolve(text, importer)),
      resolveTypeReferenceDirectiveReferences: (references) =>
        references.map(() => ({ resolvedTypeReferenceDirective: undefined })),
    });
  };
}
