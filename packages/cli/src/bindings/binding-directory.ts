import { join, relative, resolve } from 'node:path';
import { idOfName } from '@x/scanner';
import type { JobApp } from '../isolate/job';

/** Where the command was typed. Loading an app moves the process to that app's folder. */
const START = process.cwd();

export type Format = 'yaml' | 'ts';

export const MODULE_NAME = 'index.ts';

/** Where a scan writes an app's bindings, and where `check` looks. */
export function writtenDirectory(app: JobApp, apps: readonly JobApp[]): string {
  return ownPart(
    app,
    apps,
    ({ settings }) => settings.dir ?? settings.bindings ?? resolve(START, 'bindings'),
  );
}

/** Where an app's tools are taken from, if from bindings at all. */
export function loadedDirectory(app: JobApp, apps: readonly JobApp[]): string | undefined {
  return app.settings.bindings && ownPart(app, apps, ({ settings }) => settings.bindings ?? '');
}

export function shownPath(path: string): string {
  const near = relative(START, path) || '.';
  return near.startsWith(join('..', '..')) ? path : near;
}

/** Apps that share a directory each have a folder in it. */
function ownPart(app: JobApp, apps: readonly JobApp[], directoryOf: (app: JobApp) => string): string {
  const directory = directoryOf(app);
  const listed = [...apps, ...(app.leftOut ?? [])];
  if (!listed.some((other) => other !== app && directoryOf(other) === directory)) return directory;
  return join(
    directory,
    app.settings.modulePrefix ?? idOfName(app.shownEntry.replaceAll('\\', '/').replace(/\.\w+$/, '')),
  );
}
