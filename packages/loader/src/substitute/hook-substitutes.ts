import { commonJsLoader } from '../compile/commonjs-loader';
import { isProjectSource } from '../compile/source-kind';
import { guardDatabaseClient } from './database-clients';
import { withGuardedWaits } from './guard-waits';
import { substituteFor } from './substitute-for';
import { guardBindings, replaceUnbuiltPackages } from './unbuilt-addon';

/** Has `require` make up for what is not on this machine: another runtime, generated code, a database. */
export function hookSubstitutes(): void {
  const load = commonJsLoader._load;
  commonJsLoader._load = (request, parent, ...rest) => {
    const importer = parent?.filename ?? '';
    const substitute = importer && substituteFor(request, importer);
    if (substitute) return substitute();
    const exports = load.call(commonJsLoader, request, parent, ...rest);
    guardDatabaseClient(request, exports);
    return request === 'bindings' ? guardBindings(exports as () => unknown, importer) : exports;
  };

  const { prototype } = commonJsLoader;
  const { _compile: compile } = prototype;
  prototype._compile = function (code, file, ...rest) {
    return compile.call(
      this,
      isProjectSource(file) ? withGuardedWaits(code, file, 'commonjs') : code,
      file,
      ...rest,
    );
  };
  replaceUnbuiltPackages();
}
