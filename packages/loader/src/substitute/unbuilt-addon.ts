import { commonJsLoader, type LoadingModule } from '../compile/commonjs-loader';
import { nearestPackage } from '../compile/nearest-package';
import { isProjectSource, packageOfFile } from '../compile/source-kind';
import { AppRun } from '../contain/app-run';
import { STAND_IN, STAND_IN_EXPORTS } from './stand-in';

const UNBUILT_ADDON =
  /Cannot find module '[^']+\.node'|Could not locate the bindings file|No native build was found|Could not load the "\w+" module|NODE_MODULE_VERSION|invalid ELF header/;

/** Whether an error says that a package's native code is missing, or was built for another Node or system. */
export const isUnbuiltAddon = (message: string): boolean => UNBUILT_ADDON.test(message);

/**
 * In a scan, replaces a package that cannot load without its native code. The module stays in the cache, so the
 * stand-in also serves an `import`, and a library that asks for the package later.
 */
export function replaceUnbuiltPackages(): void {
  const { prototype } = commonJsLoader;
  const { load } = prototype;
  prototype.load = function (file) {
    const run = AppRun.current();
    const name = run?.options.purpose === 'scan' ? packageOfFile(file) : undefined;
    if (!run || name === undefined) return load.call(this, file);
    const outagesBefore = run.outages;
    try {
      load.call(this, file);
    } catch (error) {
      const isUnbuilt = error instanceof Error && isUnbuiltAddon(error.message);
      // The package may also have tripped over the stand-in that the seal gave for its addon.
      if (!(isUnbuilt || run.outages > outagesBefore) || !isNeededWhole(run, this, name)) throw error;
      if (isUnbuilt) noteUnbuilt(run, name);
      Object.assign(this, { exports: STAND_IN_EXPORTS, loaded: true });
    }
  };
}

/** `bindings` is how many packages find their addon, and some call it only when they are first used. */
export function guardBindings(findAddon: (...args: unknown[]) => unknown, importer: string): unknown {
  const run = AppRun.current();
  const name = packageOfFile(importer);
  if (run?.options.purpose !== 'scan' || name === undefined || !isDependency(run, name)) return findAddon;
  return new Proxy(findAddon, {
    apply(_, self, [given]: unknown[]) {
      // It takes the package from the stack, where this file would now be.
      const options = typeof given === 'string' ? { bindings: given } : (given as object | undefined);
      try {
        return findAddon.call(self, { module_root: nearestPackage(importer)?.folder, ...options });
      } catch (error) {
        if (!(error instanceof Error && isUnbuiltAddon(error.message))) throw error;
        noteUnbuilt(run, name);
        return STAND_IN;
      }
    },
  });
}

/** A library that tries an optional addon must see the error, to use its fallback. */
function isNeededWhole(run: AppRun, module: LoadingModule, name: string): boolean {
  // Only the deprecated `parent` says who asked. An `import` has none.
  const importer = (Reflect.get(module, 'parent') as LoadingModule | null | undefined)?.filename;
  if (importer === undefined || isProjectSource(importer)) return true;
  return packageOfFile(importer) !== name && isDependency(run, name);
}

function isDependency(run: AppRun, name: string): boolean {
  return name in (nearestPackage(run.options.entry)?.manifest.dependencies ?? {});
}

function noteUnbuilt(run: AppRun, name: string): void {
  run.noteWithheld(`the native code of ${name}`);
  run.warnOnce(`Scanned without ${name}, whose native code is not built. To call routes, run: npm rebuild`);
}
