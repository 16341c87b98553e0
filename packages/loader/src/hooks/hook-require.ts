import { readFileSync } from 'node:fs';
import { commonJsLoader, type LoadingModule } from '../compile/commonjs-loader';
import { compileSource, withSourceMap } from '../compile/compile-source';
import { resolveSource } from '../compile/resolve-source';
import { isProjectSource, needsCompiling, parsesAsCommonJs } from '../compile/source-kind';

/**
 * `import * as x` gives the exports themselves without `esModuleInterop`, and a copy that has a `default`
 * with it. The tsconfig does not say which one an app relies on, as runners differ, so this gives both.
 */
const NAMESPACE_HELPER =
  'const __namespace = (x) => Object(x) !== x ? { default: x } : x.__esModule || "default" in x ? x : ' +
  'new Proxy(x, { get: (_, key) => key === "default" ? x : x[key] });';
const NAMESPACE_IMPORT = /\b(__importStar|_interop_require_wildcard)(?=\(require\()/g;
const MAP_COMMENT = /^\n\/\/# sourceMappingURL=[^\s'"`]+\s*$/;

/** Teaches `require` TypeScript, JSX, `import` statements and the project's path aliases. */
export function hookRequire(): void {
  const { _resolveFilename: resolveByNode, _extensions: extensions } = commonJsLoader;
  const loadByNode = extensions['.js'];

  commonJsLoader._resolveFilename = (request, parent, ...rest) => {
    const byNode = (name: string) => resolveByNode.call(commonJsLoader, name, parent, ...rest);
    const importer = parent?.filename;
    if (!importer || !isProjectSource(importer)) return byNode(request);

    const resolve = () => resolveSource(request, importer, 'commonjs');
    const own = needsCompiling(importer) ? resolve() : undefined;
    if (own !== undefined && isProjectSource(own)) return own;
    try {
      return byNode(request);
    } catch (error) {
      const file = resolve();
      if (file === undefined) throw error;
      return file;
    }
  };

  // Node hands every extension that it does not know to the loader of `.js`.
  extensions['.js'] = (module, file) => {
    if (isProjectSource(file) && (needsCompiling(file) || usesModuleSyntax(file))) runCompiled(module, file);
    else {
      // A tool such as a tracer may have put its own `_compile` there.
      if (!isProjectSource(file) && !Object.hasOwn(module, '_compile')) ignoreSourceMap(module);
      try {
        loadByNode(module, file);
      } catch (error) {
        if (!isMadeForBundlers(file, error)) throw error;
        runCompiled(module, file);
      }
    }
  };
  // Libraries that load a folder of the app's files, such as entities, look here for the extension.
  for (const extension of ['.ts', '.tsx']) extensions[extension] = runCompiled;
}

/** Source maps are on for the project's sake, and Node would read and keep those of every package too. */
function ignoreSourceMap(module: LoadingModule): void {
  module._compile = (code, ...rest) => {
    Reflect.deleteProperty(module, '_compile');
    const at = code.lastIndexOf('\n//# sourceMappingURL=');
    return module._compile(at >= 0 && MAP_COMMENT.test(code.slice(at)) ? code.slice(0, at) : code, ...rest);
  };
}

/** Such a package leaves extensions out of its imports. Node refuses it before any of it runs. */
function isMadeForBundlers(file: string, error: unknown): boolean {
  const { code } = Object(error) as NodeJS.ErrnoException;
  return (code === 'ERR_MODULE_NOT_FOUND' || code === 'ERR_UNSUPPORTED_DIR_IMPORT') && usesModuleSyntax(file);
}

function usesModuleSyntax(file: string): boolean {
  const source = readFileSync(file, 'utf8');
  return /\b(import|export)\b/.test(source) && !parsesAsCommonJs(source);
}

function runCompiled(module: LoadingModule, file: string): void {
  const { code, map } = compileSource(file, 'commonjs');
  const patched = code.replace(NAMESPACE_IMPORT, (helper) => '__namespace'.padEnd(helper.length));
  const exports = module.exports as object;
  const whileLoading = new Proxy(exports, { get: readEarly });
  module.exports = whileLoading;
  module._compile(
    withSourceMap({ code: patched, map }, file, `"use strict"; ${NAMESPACE_HELPER}`),
    file,
    'commonjs',
  );
  if (module.exports === whileLoading) module.exports = exports;
}

/** In a circle of imports, an export that is not set yet is `undefined` under tsc, where swc's would throw. */
function readEarly(exports: object, name: string | symbol): unknown {
  try {
    return Reflect.get(exports, name);
  } catch (error) {
    if (error instanceof ReferenceError) return undefined;
    throw error;
  }
}
