import { importSource } from '@x/loader/internal';
import type { ScanWarning } from '@x/scanner';
import { loadBindings, readBindingFiles } from '@x/scanner/internal';
import { loadedDirectory, shownPath } from '../bindings/binding-directory';
import { storedBindings } from '../bindings/stored-bindings';
import { counted } from '../text/counted';
import { appSource } from './app-sources';
import type { ModuleProvider, NamedSource, RunningApp } from './module-provider';
import { halfLoadedCheck } from './remote-calls';

/** The apps whose tools come from bindings, and the bindings whose target is code, which need no app. */
export const bindingSources: ModuleProvider = async ({ apps, describedApps, settings }, onWarning) => {
  const sources: NamedSource[] = [];
  const objectTo = halfLoadedCheck(apps);
  const loadCode = async (place: string, app?: RunningApp) => {
    const appBuildsClasses = Boolean(app?.settings.url) || app?.adapter.methodOf !== undefined;
    const options = { importFile: importSource, appBuildsClasses, objectTo };
    const loaded = await loadBindings(await storedBindings(place), options);
    loaded.warnings.forEach(onWarning);
    if (loaded.modules.length || !app)
      sources.push({ name: shownPath(place), current: () => loaded.modules });
    return loaded.bindings;
  };

  const places = apps.map((app) => loadedDirectory(app, apps));
  for (const [index, app] of apps.entries()) {
    const place = places[index];
    if (place) sources.push(appSource(app, apps, onWarning, await loadCode(place, app)));
  }
  const shared = settings.bindings;
  const taken = [...places, ...describedApps.map((app) => app.settings.bindings)];
  if (shared && !taken.includes(shared) && (!apps.length || readBindingFiles(shared).length)) {
    const left = (await loadCode(shared)).bindings.filter(({ metadata }) => !metadata?.x_scan?.hidden);
    if (left.length) onWarning(needAnApp(left.length, shared));
  }
  return sources;
};

function needAnApp(count: number, place: string): ScanWarning {
  const fix = "Name the app's entry, or its --url; with several apps, each has a folder in there.";
  return { message: `No app answers ${counted(count, 'route binding')} in ${shownPath(place)}. ${fix}` };
}
