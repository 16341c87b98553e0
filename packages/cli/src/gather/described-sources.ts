import { importSource } from '@x/loader/internal';
import { followApp, type ScanWarning } from '@x/scanner';
import { describedAdapter, loadBindings, remoteAdapter, serverPath } from '@x/scanner/internal';
import { storedBindings } from '../bindings/stored-bindings';
import type { DescribedApp } from '../isolate/job';
import type { ModuleProvider, NamedSource } from './module-provider';
import { readOpenApiDocument } from './read-open-api-file';
import { withBackground } from './with-background';

/** The apps that are known only from an OpenAPI document or from bindings. Nothing of them is loaded. */
export const describedSources: ModuleProvider = async ({ describedApps }, onWarning) => {
  const sources: NamedSource[] = [];
  for (const app of describedApps) sources.push(...(await describedAppSources(app, onWarning)));
  return sources;
};

async function describedAppSources(
  { name, settings }: DescribedApp,
  onWarning: (warning: ScanWarning) => void,
): Promise<NamedSource[]> {
  const { openapi, bindings: place, url, ...options } = settings;
  const document = openapi === undefined ? undefined : readOpenApiDocument(openapi);
  const stored = place === undefined ? undefined : await storedBindings(place);
  const loaded = stored && (await loadBindings(stored, { importFile: importSource, appBuildsClasses: true }));
  const { bindings, modules = [], warnings = [] } = loaded || {};
  warnings.forEach(onWarning);

  const described = describedAdapter({ document, bindings: bindings?.bindings });
  const adapter = url
    ? remoteAdapter(described, { ...options, url, serverPath: document && serverPath(document) })
    : described;
  const routes = withBackground(followApp(adapter, { ...options, bindings, onWarning }), settings);
  return [{ name, ...routes }, ...(modules.length ? [{ name, current: () => modules }] : [])];
}
