import { relative } from 'node:path';
import type { Invocation } from './arguments/parse-arguments';
import { CliError } from './cli-error';
import { findEntry } from './discover/find-entry';
import type { JobApp } from './isolate/job';
import { SETTING_ROWS, type Settings } from './settings/settings';

/** The app that was named, or else the one that is found here. A job with other modules can do without. */
export function chooseApps({ entry, settings }: Invocation): JobApp[] {
  try {
    return [appAt(entry, settings)];
  } catch (error) {
    const hasOtherModules = SETTING_ROWS.some(([name, { givesModules }]) => givesModules && settings[name]);
    const wantsApp = entry !== undefined || settings.framework !== undefined || !hasOtherModules;
    if (wantsApp || !(error instanceof CliError)) throw error;
    return [];
  }
}

function appAt(typed: string | undefined, settings: Settings): JobApp {
  const cwd = process.cwd();
  const entry = findEntry({ cwd, typed, framework: settings.framework });
  return { entry, shownEntry: relative(cwd, entry), settings };
}
