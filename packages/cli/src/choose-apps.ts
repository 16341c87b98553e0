import { relative } from 'node:path';
import { OPERAND } from './arguments/check-operands';
import { CliError, UsageError } from './cli-error';
import type { Configuration, Resolved } from './config/configure';
import { findEntry } from './entry/find-entry';
import type { DescribedApp, Job, JobApp } from './isolate/job';
import { SETTING_ROWS, type Settings } from './settings/settings';

export type ChosenApps = Pick<Job, 'apps' | 'describedApps'>;

type ListedApp = NonNullable<Configuration['apps']>[number];

const ABOUT_ONE_APP = ['framework', 'openapi', 'modulePrefix', 'url'] as const;

const NEEDS_URL = 'To call the app that the OpenAPI document describes, say where it is running with --url.';

/**
 * The app that was named, or those of the config file, or the one that is found here. An app's source knows more
 * than its OpenAPI document or its bindings, so these stand alone only where it is missing or skipped.
 */
export function chooseApps(configuration: Configuration, { makesCalls = false } = {}): ChosenApps {
  const { apps, overrides, settings } = configuration;
  if (settings.skipApp) return { apps: [], describedApps: withoutSource(configuration, makesCalls) };
  if (!apps && settings.entry === undefined) return foundHere(configuration, makesCalls);
  if (!apps) return { apps: [appOf(configuration)], describedApps: [] };
  const withEntry = apps.filter(({ own }) => own.has('entry'));
  if (overrides.has('entry')) return { apps: [namedAmong(withEntry, configuration)], describedApps: [] };

  const [misplaced] = ABOUT_ONE_APP.flatMap((name) => overrides.get(name) ?? []);
  if (misplaced && apps.length > 1) {
    throw new UsageError(
      `${misplaced.origin} is about one app, and the config file lists ${apps.length}. Name one with --app.`,
    );
  }
  const chosen = withEntry.map(appOf);
  const twice = chosen.find((app, index) => chosen.findIndex(({ entry }) => entry === app.entry) < index);
  if (twice) throw new UsageError(`The config file lists ${twice.shownEntry} twice.`);
  const describedApps = apps
    .filter(({ own }) => !own.has('entry'))
    .map((app) => describeListed(app, makesCalls));
  return { apps: chosen, describedApps };
}

/** An app keeps the filters and the prefix that the file gives it, also when it runs alone. */
function namedAmong(apps: readonly Resolved[], configuration: Configuration): JobApp {
  const named = appOf(configuration);
  const listed = apps.flatMap((app) => appOrNothing(app) ?? []);
  const own = listed.find(({ entry }) => entry === named.entry);
  return own ? { ...own, leftOut: listed.filter((app) => app !== own) } : named;
}

/** A job with tools from elsewhere does without an app, unless exactly one is found. */
function foundHere(configuration: Configuration, makesCalls: boolean): ChosenApps {
  const { settings } = configuration;
  const app = settings.framework ? appOf(configuration) : appOrNothing(configuration);
  if (app) return { apps: [app], describedApps: [] };
  const describedApps = describe(settings, makesCalls);
  const hasOtherModules = SETTING_ROWS.some(([name, { givesModules }]) => givesModules && settings[name]);
  if (describedApps.length || hasOtherModules) return { apps: [], describedApps };
  try {
    return { apps: [appOf(configuration)], describedApps };
  } catch (error) {
    if (error instanceof CliError && settings.openapi) error.message += `\n${NEEDS_URL}`;
    if (error instanceof CliError && settings.url)
      error.message += '\nWithout its source, name its routes with --openapi or --bindings.';
    throw error;
  }
}

function withoutSource({ apps, settings }: Configuration, makesCalls: boolean): DescribedApp[] {
  const described = (apps?.map(ownDescription) ?? [settings])
    .filter(({ url }) => url ?? !settings.extensionsDir)
    .flatMap((each) => describe(each, makesCalls));
  if (described.length || settings.extensionsDir) return described;
  const fix = 'Name a folder of them with --extensions-dir, or give --url with --openapi or --bindings.';
  throw new UsageError(`--skip-app leaves no tools. ${fix}`);
}

function describeListed(app: ListedApp, makesCalls: boolean): DescribedApp {
  const [described] = describe(ownDescription(app), makesCalls);
  if (described) return described;
  const { origin = 'apps' } = app.own.get('bindings') ?? app.own.get('openapi') ?? {};
  throw new UsageError(`${origin}: an app with no entry needs a url, where it is running.`);
}

/** Bindings at the top of the file are a directory that the apps with an entry share. */
function ownDescription({ settings, own }: ListedApp): Settings {
  return own.has('bindings') ? settings : { ...settings, bindings: undefined };
}

/** The app as its files describe it, if they are enough for the job. A document can be looked at without a URL. */
function describe(settings: Settings, makesCalls: boolean): DescribedApp[] {
  const { url, bindings, openapi } = settings;
  const file = url ? (bindings ?? openapi) : makesCalls ? undefined : openapi;
  return file === undefined ? [] : [{ name: relative('.', file) || '.', settings }];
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
