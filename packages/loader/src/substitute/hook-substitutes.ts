import { commonJsLoader } from '../compile/commonjs-loader';
import { isProjectSource } from '../compile/source-kind';
import { AppRun } from '../contain/app-run';
import { guardDatabaseClient } from './database-clients';
import { STAND_IN } from './stand-in';
import { substituteFor } from './substitute-for';
import { isUnbuiltAddon } from './unbuilt-addon';

/** Has `require` make up for what is not on this machine: another runtime, generated code, a database. */
export function hookSubstitutes(): void {
  const load = commonJsLoader._load;
  commonJsLoader._load = (request, parent, ...rest) => {
    const run = AppRun.current();
    const importer = parent?.filename ?? '';
    const substitute = importer && substituteFor(request, importer);
    if (substitute) return substitute();
    try {
      const exports = load.call(commonJsLoader, request, parent, ...rest);
      guardDatabaseClient(request, exports);
      return exports;
    } catch (error) {
      const isUnbuilt = error instanceof Error && isUnbuiltAddon(error.message);
      if (!isUnbuilt || run?.options.purpose !== 'scan' || !isProjectSource(importer)) throw error;
      run.warnOnce(
        `Scanned without ${request}, whose native code is not built. To call routes, run: npm rebuild`,
      );
      return STAND_IN;
    }
  };
}
