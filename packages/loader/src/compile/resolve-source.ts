import { existsSync, realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { createPathsMatcher } from 'get-tsconfig';
import { ResolverFactory } from 'oxc-resolver';
import { isProjectSource, type ModuleFormat } from './source-kind';
import { tsconfigOf } from './tsconfig-of';

const resolverFor = (...conditions: string[]) =>
  new ResolverFactory({
    conditionNames: ['node', ...conditions],
    mainFields: ['main', 'module', 'source'],
    extensions: ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json'],
    extensionAlias: {
      '.js': ['.ts', '.tsx', '.js', '.jsx'],
      '.jsx': ['.tsx', '.jsx'],
      '.mjs': ['.mts', '.mjs'],
      '.cjs': ['.cts', '.cjs'],
    },
  });

const RESOLVERS = { module: resolverFor('import'), commonjs: resolverFor('require') };
const ANY_CONDITION = resolverFor('import', 'require', 'source', 'development');

/** The file that TypeScript or a bundler would take for an import, where there is one. */
export function resolveSource(specifier: string, importer: string, format: ModuleFormat): string | undefined {
  if (isBuiltin(specifier)) return undefined;
  const find = (request: string) =>
    RESOLVERS[format].sync(dirname(importer), request).path ??
    ANY_CONDITION.sync(dirname(importer), request).path;

  for (const request of [...aliasesOf(specifier, importer), specifier]) {
    const file = find(request);
    if (file && !/\.d\.[cm]?ts$/.test(file)) return file;
  }
  const unbuilt = unbuiltWorkspaceSource(specifier, importer);
  return unbuilt === undefined ? undefined : find(unbuilt);
}

/** The resolvers remember which files there are. */
export function forgetResolutions(): void {
  for (const resolver of [...Object.values(RESOLVERS), ANY_CONDITION]) resolver.clearCache();
}

const matchers = new WeakMap<object, ReturnType<typeof createPathsMatcher>>();

function aliasesOf(specifier: string, importer: string): string[] {
  const tsconfig = tsconfigOf(importer);
  if (!tsconfig) return [];
  if (!matchers.has(tsconfig)) matchers.set(tsconfig, createPathsMatcher(tsconfig));
  return matchers.get(tsconfig)?.(specifier) ?? [];
}

/** A workspace package names its build output, which a fresh checkout does not have yet. */
function unbuiltWorkspaceSource(specifier: string, importer: string): string | undefined {
  const [, name, subpath = ''] = /^((?:@[^/]+\/)?[^./#][^/]*)(?:\/dist\b)?(\/.*)?$/.exec(specifier) ?? [];
  if (name === undefined) return undefined;
  const folders = createRequire(importer).resolve.paths(name) ?? [];
  const link = folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
  if (link === undefined) return undefined;
  const sources = join(realpathSync(link), 'src');
  return isProjectSource(join(sources, 'index.js')) ? join(sources, subpath) : undefined;
}
