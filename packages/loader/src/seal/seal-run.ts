import { syncBuiltinESMExports } from 'node:module';
import type { AppRun } from '../contain/app-run';
import { projectRoot } from '../contain/pose-as-app-process';
import { Seal } from './seal';
import { sealAddons } from './seal-addons';
import { sealFiles } from './seal-files';
import { sealNetwork } from './seal-network';
import { sealPrograms } from './seal-programs';
import { seals } from './when-sealed';

const ADDS_ROUTE = /\.(get|post|put|patch|delete|all|use|route)\(\s*['"`]\//;
/** The `resolve` of a promise, which is what `await sleep()` gives to a timer. */
const RESOLVER = 'function () { [native code] }';

let installed = false;

/**
 * Keeps an app from changing the world, by stepping into each of Node's ways to do so. Code that is under no seal
 * passes as before. Node's own permission model would not do: it throws where start-up has to go on, and before
 * Node 25 it leaves the network open.
 *
 * @param hasStarted Whether the routes are known. From then on, only a timer that may add more of them fires.
 */
export function sealRun(run: AppRun, scratchFolder: string, hasStarted: () => boolean): Seal {
  if (!installed) {
    installed = true;
    sealFiles();
    sealNetwork();
    sealPrograms();
    sealAddons();
    syncBuiltinESMExports();
  }
  run.timers.mayFire = (callback, repeats) => {
    if (!hasStarted()) return true;
    const text = String(callback);
    return !repeats && ((text === RESOLVER && callback.name === '') || ADDS_ROUTE.test(text));
  };
  const seal = new Seal(projectRoot(run.options.entry), scratchFolder, (what) => run.noteWithheld(what));
  seals.set(run, seal);
  return seal;
}
