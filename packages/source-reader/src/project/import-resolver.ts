import { readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import ts from 'typescript';

/** Where an import leads: to a file of the app, to an installed package, or to a file that is not there. */
export type Resolution = { file: string } | 'package' | 'missing';

interface Manifest {
  name?: string;
  main?: string;
  exports?: unknown;
  imports?: unknown;
  _moduleAliases?: Record<string, string>;
}

interface Aliases {
  baseUrl: string | undefined;
  /** Patterns such as `@/*`, each with the absolute paths that it stands for. */
  paths: [pattern: string, targets: string[]][];
}

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json'];
const BUILD_FOLDER = /^(\.\/)?(dist|build|lib|out)\/((esm|cjs|src)\/)?/;
/** A larger file is a bundle or data. */
const MAX_FILE_BYTES = 4_000_000;
const MAX_WORKSPACE_DEPTH = 4;

/** Finds the files that imports name, in a checkout where nothing is installed or built. */
export class ImportResolver {
  readonly #resolutions = new Map<string, Resolution>();
  readonly #aliases = new Map<string, Aliases>();
  #workspace: Map<string, string> | undefined;

  resolve(specifier: string, importer: string): Resolution {
    const key = `${dirname(importer)}\0${specifier}`;
    const found = this.#resolutions.get(key) ?? this.#find(specifier, importer);
    this.#resolutions.set(key, found);
    return found;
  }

  #find(specifier: string, importer: string): Resolution {
    // Their markers must be known for what they are, also where they are linked from a checkout.
    if (/^@x\/\w+-adapter$/.test(specifier)) return 'package';
    const isPath = specifier.startsWith('.') || isAbsolute(specifier);
    const { baseUrl, paths } = this.#aliasesFor(dirname(importer));
    const aliased = isPath ? [resolve(dirname(importer), specifier)] : matchPatterns(paths, specifier);
    const file =
      firstFile(aliased) ??
      (isPath
        ? undefined
        : firstFile([
            ...(baseUrl ? [join(baseUrl, specifier)] : []),
            ...this.#inWorkspace(specifier, importer),
          ]));
    if (file) return /[\\/]node_modules[\\/]/.test(file) ? 'package' : { file };
    return isPath || /^(@\/|[~#$]|src\/)/.test(specifier) ? 'missing' : 'package';
  }

  #aliasesFor(folder: string): Aliases {
    let aliases = this.#aliases.get(folder);
    if (!aliases) {
      const config = firstFile([join(folder, 'tsconfig.json'), join(folder, 'jsconfig.json')]);
      const isRoot = dirname(folder) === folder;
      const outer = isRoot ? { baseUrl: undefined, paths: [] } : this.#aliasesFor(dirname(folder));
      const own = config === undefined ? outer : readAliases(config);
      aliases = { ...own, paths: [...manifestAliases(folder), ...own.paths, ...(config ? outer.paths : [])] };
      this.#aliases.set(folder, aliases);
    }
    return aliases;
  }

  /** A workspace package names its build output, so its sources are tried first. */
  #inWorkspace(specifier: string, importer: string): string[] {
    const [, name = '', subpath = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
    const folder = (this.#workspace ??= listWorkspace(importer)).get(name);
    if (!folder) return [];
    const { main, exports } = readManifest(folder) ?? {};
    const map = isSubpathMap(exports) ? exports : { '.': exports ?? main };
    const targets = [...matchPatterns(targetsByPattern(map), `.${subpath}`), subpath.slice(1) || 'index'];
    const sources = targets.flatMap((target) => {
      const inner = target.replace(BUILD_FOLDER, '').replace(/(\.d)?\.[cm]?[jt]s$/, '');
      return [join(folder, 'src', inner), join(folder, inner)];
    });
    return [...sources, ...targets.map((target) => join(folder, target))];
  }
}

function firstFile(paths: readonly string[]): string | undefined {
  for (const path of paths) {
    const source = path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2');
    const candidates = [source, path, `${source}x`, ...[path, join(path, 'index')].flatMap(withExtensions)];
    const file = candidates.find((each) => !/\.d\.[cm]?ts$/.test(each) && sizeOf(each) !== undefined);
    if (file) return file;
  }
  return undefined;
}

function withExtensions(path: string): string[] {
  return EXTENSIONS.map((extension) => path + extension);
}

function matchPatterns(patterns: Aliases['paths'], specifier: string): string[] {
  return patterns
    .toSorted(([a], [b]) => b.length - a.length)
    .flatMap(([pattern, targets]) => {
      const [start = '', end] = pattern.split('*');
      if (end === undefined) return pattern === specifier ? targets : [];
      if (!specifier.startsWith(start) || !specifier.endsWith(end)) return [];
      const middle = specifier.slice(start.length, specifier.length - end.length);
      return targets.map((target) => target.replace('*', () => middle));
    });
}

/** It lists no files, which is most of what reading a config costs. */
function readAliases(config: string): Aliases {
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
  const parsed = ts.getParsedCommandLineOfConfigFile(config, undefined, host);
  const {
    baseUrl,
    paths = {},
    pathsBasePath,
  } = (parsed?.options ?? {}) as {
    baseUrl?: string;
    paths?: Record<string, unknown>;
    pathsBasePath?: string;
  };
  const base = baseUrl ?? pathsBasePath ?? dirname(config);
  return {
    baseUrl,
    paths: targetsByPattern(paths).map(([key, all]) => [key, all.map((each) => resolve(base, each))]),
  };
}

/** Node's `imports`, and those of the package `module-alias`. */
function manifestAliases(folder: string): Aliases['paths'] {
  const { imports, _moduleAliases = {} } = readManifest(folder) ?? {};
  const aliases = targetsByPattern(_moduleAliases).flatMap(([name, [target = '']]): Aliases['paths'] => [
    [name, [target]],
    [`${name}/*`, [`${target}/*`]],
  ]);
  return [...targetsByPattern(imports), ...aliases].map(([pattern, targets]) => [
    pattern,
    targets.flatMap((target) => [join(folder, target.replace(BUILD_FOLDER, 'src/')), join(folder, target)]),
  ]);
}

function isSubpathMap(exports: unknown): boolean {
  return Object.keys(Object(exports) as object).some((key) => key.startsWith('.'));
}

/** Each pattern's targets, under whatever conditions. */
function targetsByPattern(map: unknown): Aliases['paths'] {
  const texts = (value: unknown): string[] =>
    typeof value === 'string' ? [value] : Object.values(Object(value) as object).flatMap(texts);
  return Object.entries(Object(map) as object).map(([pattern, value]) => [pattern, texts(value)]);
}

/** The folder of each package of the monorepo that a file lies in, by name. */
function listWorkspace(file: string): Map<string, string> {
  const root = foldersAbove(file).find(
    (folder) =>
      sizeOf(join(folder, 'pnpm-workspace.yaml')) !== undefined ||
      'workspaces' in (readManifest(folder) ?? {}),
  );
  if (root === undefined) return new Map();
  const { workspaces } = (readManifest(root) ?? {}) as { workspaces?: unknown };
  const listed =
    readText(join(root, 'pnpm-workspace.yaml'))?.match(/(?<=^\s*-\s*['"]?)[\w.@*][^\s'"]*/gm) ?? [];
  const patterns = [...listed, ...targetsByPattern({ workspaces }).flatMap(([, all]) => all)];
  const manifests = ts.sys.readDirectory(
    root,
    ['.json'],
    ['**/node_modules'],
    patterns.map((pattern) => `${pattern.replace(/\/$/, '')}/package.json`),
    MAX_WORKSPACE_DEPTH + 1,
  );
  return new Map(manifests.map((each) => [readManifest(dirname(each))?.name ?? '', dirname(resolve(each))]));
}

function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

export function packageFolder(file: string): string | undefined {
  return foldersAbove(file).find((folder) => readManifest(folder));
}

/** The major version of a package: the one that is installed, or else the one that the project asks for. */
export function majorVersion(name: string, file: string): number | undefined {
  const folders = foldersAbove(file);
  const stated = (manifest: unknown): unknown[] =>
    ['dependencies', 'devDependencies'].map(
      (key) => (manifest as Record<string, Record<string, unknown> | undefined> | undefined)?.[key]?.[name],
    );
  const catalog = new RegExp(String.raw`^\s+['"]?${name}['"]?: (.*)`, 'm');
  const versions = folders.flatMap((folder) => [
    (readManifest(join(folder, 'node_modules', name)) as { version?: string } | undefined)?.version,
    ...stated(readManifest(folder)),
    catalog.exec(readText(join(folder, 'pnpm-workspace.yaml')) ?? '')?.[1],
  ]);
  const major = versions.map((each) => /^[^\w]*(\d+)/.exec(String(each))?.[1]).find(Boolean);
  return major === undefined ? undefined : Number(major);
}

function readManifest(folder: string): Manifest | undefined {
  const manifest = readJson(join(folder, 'package.json'));
  return typeof manifest === 'object' && manifest ? manifest : undefined;
}

export function readJson(file: string): unknown {
  try {
    const text = readText(file);
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The text of a regular file that is not too large. */
export function readText(file: string): string | undefined {
  try {
    return (sizeOf(file) ?? Infinity) > MAX_FILE_BYTES
      ? undefined
      : readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  } catch {
    return undefined;
  }
}

function sizeOf(file: string): number | undefined {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats?.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}
