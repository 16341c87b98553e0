import { followApp, type ScanOptions, type ScanWarning } from '@x/scanner';
import { sourceReader } from '@x/source-reader';
import type { ModuleProvider, RunningApp } from './module-provider';
import { readOpenApiFile } from './read-open-api-file';

/** The routes of each app, followed as the app adds more. */
export const appSources: ModuleProvider = ({ apps }, onWarning) =>
  apps.map((app) => {
    const warn = (warning: ScanWarning): void =>
      onWarning(
        apps.length > 1 ? { ...warning, message: `${warning.message} (${app.shownEntry})` } : warning,
      );
    app.warnings.forEach(warn);
    if (!app.adapter.listRoutes().routes.length && !app.adapter.listModules?.().length) {
      onWarning({
        message: `${app.shownEntry} added no routes. If another file starts the server, name that one as the entry.`,
      });
    }
    return { name: app.shownEntry, ...followApp(app.adapter, { ...scanOptionsOf(app), onWarning: warn }) };
  });

/** Settings are named after the options that they stand for. */
export function scanOptionsOf({ settings, entry }: RunningApp): ScanOptions {
  const { openapi, skipSource, ...options } = settings;
  const readers = [
    ...(openapi ? [readOpenApiFile(openapi)] : []),
    ...(skipSource ? [] : [sourceReader({ entry })]),
  ];
  return { ...options, readers, timeoutMs: Math.ceil(settings.timeout * 1000) };
}
