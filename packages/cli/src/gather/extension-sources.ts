import { realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { CliError } from '../cli-error';
import { ExtensionFolder } from '../extensions/extension-folder';
import { watchFolder } from '../extensions/watch-folder';
import type { ModuleProvider } from './module-provider';
import { halfLoadedCheck } from './remote-calls';

/** The hand-written modules of `--extensions-dir`. */
export const extensionSources: ModuleProvider = async (context, onWarning) => {
  const { apps, settings, purpose, logger, atEnd } = context;
  const { extensionsDir, watch, loadTimeout } = settings;
  const warn = (message: string): void => onWarning({ message });
  const watches = watch && purpose === 'run';
  if (extensionsDir === undefined) {
    if (watches) warn('--watch has no effect without --extensions-dir. An app is not reloaded.');
    return [];
  }
  if (!statSync(extensionsDir, { throwIfNoEntry: false })?.isDirectory()) {
    throw new CliError(`--extensions-dir: there is no folder ${extensionsDir}.`);
  }

  const objectTo = halfLoadedCheck(apps);
  const options = { purpose, timeoutMs: loadTimeout * 1000, warn, objectTo, tracksChanges: watches };
  const folder = new ExtensionFolder(realpathSync(extensionsDir), options);
  await folder.load();
  const stopWatching = watches ? watchFolder(folder, logger) : undefined;
  atEnd(async () => {
    await stopWatching?.();
    await folder.close();
  });
  return [{ name: basename(extensionsDir), current: () => folder.current() }];
};
