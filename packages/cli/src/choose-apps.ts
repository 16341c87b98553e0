import { relative } from 'node:path';
import { OPERAND } from './arguments/check-operands';
import { CliError, UsageError } from './cli-error';
import type { Configuration, Resolved } from './config/configure';
import { findEntry } from './entry/find-entry';
import type { JobApp } from './isolate/job';
import { SETTING_ROWS } from './settings/settings';

const ABOUT_ONE_APP = ['framework', 'openapi', 'modulePrefix'] as const;

/** The app that was named, or those of the config file, or the one that is found here. */
export function chooseApps(configuration: Configuration): JobApp[] {
  const { apps, overrides, settings } = configuration;
  if (settings.skipApp) {
    if (settings.extensionsDir) return [];
    throw new UsageError('--skip-app leaves no tools. Name a folder of them with --extensions-dir.');
  }
  if (!apps) return settings.entry === undefined ? foundHere(configuration) : [appOf(configuration)];
  if (overrides.has('entry')) {
    const named = appOf(configuration);
    // An app keeps the filters and the prefix that the file gives it, also when it runs alone.
    const listed = apps.flatMap((app) => appOrNothing(app) ?? []);
    const own = listed.find(({ entry }) => entry === named.entry);
    return [own ? { ...own, leftOut: listed.filter((app) => app !== own) } : named];
  }

  const [misplaced] = ABOUT_ONE_APP.flatMap((name) => overrides.get(name) ?? []);
  if (misplaced && apps.length > 1) {
    throw new UsageError(
      `${misplaced.origin} is about one app, and the config file lists ${apps.length}. Name one with --app.`,
    );
  }
  const chosen = apps.map(appOf);
  const twice = chosen.find((app, index) => chosen.findIndex(({ entry }) => entry === app.entry) < index);
  if (twice) throw new UsageError(`The config file lists ${twice.shownEntry} twice.`);
  return chosen;
}

/** A job with modules of another kind does without an app, unless exactly one is found. */
function foundHere(configuration: Configuration): JobApp[] {
  const { settings } = configuration;
  const hasOtherModules = SETTING_ROWS.some(([name, { givesModules }]) => givesModules && settings[name]);
  if (!hasOtherModules || settings.framework) return [appOf(configuration)];
  const app = appOrNothing(configuration);
  return app ? [app] : [];
}

function appOrNothing(resolved: Resolved): JobApp | undefined {
  try {
    return appOf(resolved);
  } catch (error) {
    if (error instanceof CliError) return undefined;
    throw error;
  }
}

function appOf({ settings, layers }: Resolved): JobApp {
  const cwd = process.cwd();
  const typed = settings.entry && (relative(cwd, settings.entry) || '.');
  try {
    const entry = findEntry({ cwd, typed, framework: settings.framework });
    return { entry, shownEntry: relative(cwd, entry), settings };
  } catch (error) {
    const [given] = layers.flatMap((layer) => layer.get('entry') ?? []);
    if (error instanceof CliError && given && given.origin !== OPERAND)
      error.message = `${given.origin}: ${error.message}`;
    throw error;
  }
}
