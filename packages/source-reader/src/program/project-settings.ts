import { dirname } from 'node:path';
import ts from 'typescript';

/** What reading needs, whatever the app builds for. Bundler resolution accepts every way to write an import. */
const OVERRIDES: ts.CompilerOptions = {
  allowJs: true,
  maxNodeModuleJsDepth: 0,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  jsx: ts.JsxEmit.Preserve,
  esModuleInterop: true,
  resolveJsonModule: true,
  // Without it `null` vanishes from types, and zod infers every field as optional.
  strictNullChecks: true,
  // In JavaScript it gives `this` its type inside an object literal.
  noImplicitThis: true,
  lib: ['lib.es2023.d.ts'],
  types: [],
  noEmit: true,
};

const KEPT = ['baseUrl', 'paths', 'pathsBasePath', 'rootDirs', 'customConditions', 'experimentalDecorators'];

export interface ProjectSettings {
  options: ts.CompilerOptions;
  /** The project's own declaration files, which nothing has to import. */
  ambientFiles: string[];
}

/** Takes from the nearest `tsconfig.json` or `jsconfig.json` what decides where an import leads. */
export function projectSettings(file: string): ProjectSettings {
  const config = configOf(file);
  const kept = Object.fromEntries(KEPT.map((name) => [name, config?.options[name]]));
  return {
    options: { ...kept, ...OVERRIDES },
    ambientFiles: config?.fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name) && !isBuilt(name)) ?? [],
  };
}

function configOf(file: string): ts.ParsedCommandLine | undefined {
  const [nearest] = ['tsconfig.json', 'jsconfig.json']
    .flatMap((name) => ts.findConfigFile(dirname(file), (path) => ts.sys.fileExists(path), name) ?? [])
    .sort((a, b) => dirname(b).length - dirname(a).length);
  const config = nearest === undefined ? undefined : parseConfig(nearest);
  if (!config || config.fileNames.length) return config;
  // A config without files only lists others, such as `tsconfig.app.json`.
  const listed = (config.projectReferences ?? []).map((each) =>
    parseConfig(ts.resolveProjectReferencePath(each)),
  );
  return listed.find((each) => each?.fileNames.includes(file.replaceAll('\\', '/'))) ?? config;
}

/** An option that this TypeScript does not know, or an `extends` that is not installed, is passed over. */
function parseConfig(path: string): ts.ParsedCommandLine | undefined {
  return ts.getParsedCommandLineOfConfigFile(path, undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic: () => undefined,
  });
}

function isBuilt(declarationFile: string): boolean {
  return ts.sys.fileExists(declarationFile.replace(/\.d\.([cm]?)ts$/, '.$1js'));
}
