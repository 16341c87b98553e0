import { loadApp, type LoadedApp, type LoadOptions } from '@x/loader/internal';
import type { GatherContext, RunningApp } from './gather/module-provider';
import { AppScope } from './isolate/app-scope';
import type { Launcher } from './isolate/launcher';

/** Loads the job's apps, one after the other, and tells the launcher which one to time. */
export async function loadApps(
  launcher: Launcher,
  jobPurpose: GatherContext['purpose'],
): Promise<RunningApp[]> {
  const load = launcher.job.apps.length > 1 ? loadBesideOthers : loadApp;
  const apps: RunningApp[] = [];
  for (const [index, app] of launcher.job.apps.entries()) {
    const { framework, loadTimeout, url } = app.settings;
    // An app that is called at a URL is only looked at here, whatever the job does.
    const purpose = url ? 'scan' : jobPurpose;
    launcher.tell({ phase: 'loading', app: index });
    apps.push({
      ...app,
      ...(await load({ entry: app.entry, framework, purpose, timeoutMs: loadTimeout * 1000 })),
    });
  }
  launcher.tell({ phase: 'loaded' });
  return apps;
}

async function loadBesideOthers(options: LoadOptions): Promise<LoadedApp> {
  const start = process.cwd();
  const scope = new AppScope();
  const app = await scope.run(() => loadApp(options));
  scope.folder = process.cwd();
  process.chdir(start);
  return { ...app, adapter: scope.around(app.adapter), close: () => scope.run(() => app.close()) };
}
