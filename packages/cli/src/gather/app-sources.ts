import { locateHandlers } from '@x/loader/internal';
import { followApp, type Bindings, type ScanOptions, type ScanWarning } from '@x/scanner';
import { cachingSourceReader } from '@x/source-reader/internal';
import type { ModuleProvider, NamedSource, RunningApp } from './module-provider';
import { readOpenApiFile } from './read-open-api-file';
import { callingAdapter } from './remote-calls';
import { rememberReading } from './source-cache';
import { withBackground } from './with-background';

/** The apps that are scanned live. Those with bindings have a provider of their own. */
export const appSources: ModuleProvider = ({ apps }, onWarning) =>
  apps.filter(({ settings }) => !settings.bindings).map((app) => appSource(app, apps, onWarning));

/** The routes of an app, followed as the app adds more. */
export function appSource(
  app: RunningApp,
  apps: readonly RunningApp[],
  onWarning: (warning: ScanWarning) => void,
  bindings?: Bindings,
): NamedSource {
  const warn = (warning: ScanWarning): void =>
    onWarning(apps.length > 1 ? { ...warning, message: `${warning.message} (${app.shownEntry})` } : warning);
  app.warnings.forEach(warn);
  if (!app.adapter.listRoutes({ withoutFacts: true }).routes.length && !app.adapter.listModules?.().length) {
    onWarning({
      message: `${app.shownEntry} added no routes. If another file starts the server, name that one as the entry.`,
    });
  }
  const routes = followApp(callingAdapter(app), { ...scanOptionsOf(app), bindings, onWarning: warn });
  return { name: app.shownEntry, ...withBackground(routes, app.settings) };
}

/** Settings are named after the options that they stand for. */
export function scanOptionsOf({ settings, entry, mode }: RunningApp): ScanOptions {
  const { openapi, skipSource, bindings, ...options } = settings;
  const readers = [
    ...(openapi ? [readOpenApiFile(openapi)] : []),
    ...(skipSource || mode === 'static' ? [] : [cachingSourceReader({ entry }, rememberReading)]),
    locateHandlers,
  ];
  return { ...options, readers };
}
