import type { GatherContext, RunningApp } from './gather/module-provider';
import type { Launcher } from './isolate/launcher';
import { loadApp } from './load/load-app';

/** Loads the job's apps, one after the other, and tells the launcher which one to time. */
export async function loadApps(launcher: Launcher, purpose: GatherContext['purpose']): Promise<RunningApp[]> {
  const folder = process.cwd();
  const apps: RunningApp[] = [];
  for (const [index, app] of launcher.job.apps.entries()) {
    const { framework, loadTimeout } = app.settings;
    process.chdir(folder);
    launcher.tell({ phase: 'loading', app: index });
    const loaded = await loadApp({ entry: app.entry, framework, purpose, timeoutMs: loadTimeout * 1000 });
    apps.push({ ...app, ...loaded });
  }
  launcher.tell({ phase: 'loaded' });
  return apps;
}
