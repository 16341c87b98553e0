import type { Logger } from '@x/core';
import { scanApp, type ScanOptions, type ScanResult, type ScanWarning } from '@x/scanner';
import { sourceReader } from '@x/source-reader';
import { printableLine } from '../text/printable';
import type { CommandContext } from './app-command';
import { readOpenApiFile } from './read-open-api-file';

/** Scans once, and puts the loader's warnings before the scanner's. */
export function scanLoadedApp(context: CommandContext): ScanResult {
  const { framework, modules, warnings } = scanApp(context.app.adapter, scanOptionsOf(context));
  const emptiness = modules.length ? [] : [noToolsWarning(context)];
  return { framework, modules, warnings: [...context.app.warnings, ...warnings, ...emptiness] };
}

/** Settings are named after the options that they stand for. */
export function scanOptionsOf({ settings, entry }: CommandContext): ScanOptions {
  const { openapi, skipSource, ...options } = settings;
  const readers = [
    ...(openapi ? [readOpenApiFile(openapi)] : []),
    ...(skipSource ? [] : [sourceReader({ entry })]),
  ];
  return { ...options, readers, timeoutMs: Math.ceil(settings.timeout * 1000) };
}

export function noToolsWarning({ app, shownEntry }: CommandContext): ScanWarning {
  const message = app.adapter.listRoutes().routes.length
    ? 'No route became a tool. Check the filters, on the command line and in XSCAN_ variables.'
    : `${shownEntry} added no routes. If another file starts the server, name that one as the entry.`;
  return { message };
}

export function logWarning(logger: Logger, { route, message }: ScanWarning): void {
  logger.warn({}, printableLine(route ? `${route}: ${message}` : message));
}
