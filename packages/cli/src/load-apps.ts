import { join } from 'node:path';
import {
  AppLoadError,
  appVariables,
  fallBack,
  inspectApp,
  loadApp,
  readOnlySource,
  type InspectedApp,
  type Inspection,
} from '@x/loader/internal';
import { UsageError } from './cli-error';
import type { GatherContext, RunningApp } from './gather/module-provider';
import { readAppSource } from './gather/source-cache';
import { AppScope } from './isolate/app-scope';
import type { JobApp } from './isolate/job';
import type { Launcher } from './isolate/launcher';
import { printable } from './text/printable';

type Purpose = GatherContext['purpose'];

/** Loads the job's apps, one after the other, and tells the launcher which one to time. */
export async function loadApps(launcher: Launcher, purpose: Purpose): Promise<RunningApp[]> {
  const { apps: wanted } = launcher.job;
  const apps: RunningApp[] = [];
  for (const [index, app] of wanted.entries()) {
    const open = () => openApp(launcher, index, app, purpose);
    const opened = await (wanted.length > 1 ? openBesideOthers(open) : open());
    showAppOutput(opened.appOutput);
    apps.push({ ...app, ...opened });
  }
  launcher.tell({ phase: 'loaded' });
  if (apps.length) launcher.progress.begin('Finding the inputs of each route');
  return apps;
}

/** What the app printed before it failed. */
export function showAppOutput(output: string | undefined): void {
  if (output !== undefined) process.stderr.write(`${printable(output)}\n`);
}

async function openApp(
  launcher: Launcher,
  index: number,
  app: JobApp,
  jobPurpose: Purpose,
): Promise<InspectedApp> {
  const { job, progress } = launcher;
  const { entry, shownEntry, settings, loadFailure } = app;
  const { framework, skipSource } = settings;
  // An app that is called at a URL is only looked at here, whatever the job does.
  const purpose = settings.url ? 'scan' : jobPurpose;
  checkMode(app, purpose);
  const isSealed = purpose === 'scan' && !settings.live;
  const inspection: Inspection = {
    entry,
    framework,
    purpose,
    timeoutMs: settings.loadTimeout * 1000,
    scratchFolder: isSealed ? join(job.scratchFolder, String(index)) : undefined,
    hidesOutput: isSealed && job.settings.logLevel !== 'DEBUG',
    needsWhole: job.command === 'check' || (job.command === 'scan' && job.settings.output !== undefined),
    readSource: (options) =>
      skipSource ? undefined : readAppSource({ ...options, entry, framework, env: appVariables(entry) }),
  };

  const runsApp = !settings.static && loadFailure === undefined;
  launcher.tell({ phase: 'loading', app: index, mayFallBack: runsApp && isSealed });
  progress.begin(`${runsApp ? 'Starting' : 'Reading'} ${shownEntry}`);
  if (settings.static) return readOnlySource(inspection);
  if (loadFailure) return fallBack(inspection, new AppLoadError(loadFailure.problem, loadFailure));
  return purpose === 'scan'
    ? inspectApp(inspection)
    : { ...(await loadApp(inspection)), appOutput: undefined, mode: 'live' };
}

function checkMode({ settings }: JobApp, purpose: Purpose): void {
  if (!settings.static) return;
  if (settings.live)
    throw new UsageError('--static never runs the app, and --live runs all of it. Give only one.');
  if (settings.skipSource)
    throw new UsageError('--static reads the source, so it cannot go with --skip-source.');
  if (purpose === 'run')
    throw new UsageError(
      'With --static no app is running to take calls. Start it, and say where with --url.',
    );
}

async function openBesideOthers(open: () => Promise<InspectedApp>): Promise<InspectedApp> {
  const start = process.cwd();
  const scope = new AppScope();
  const app = await scope.run(open);
  scope.folder = process.cwd();
  process.chdir(start);
  return { ...app, adapter: scope.around(app.adapter), close: () => scope.run(() => app.close()) };
}
