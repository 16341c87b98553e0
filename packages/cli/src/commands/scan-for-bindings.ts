import { scanApp, type ScanWarning } from '@x/scanner';
import { matchBindings, toBinding } from '@x/scanner/internal';
import { CliError } from '../cli-error';
import { scanOptionsOf } from '../gather/app-sources';
import type { RunningApp } from '../gather/module-provider';
import type { Found } from '../bindings/plan-update';

/** Scans the app itself, whatever bindings it has. */
export function scanForBindings(app: RunningApp, onWarning: (warning: ScanWarning) => void): Found {
  const { adapter, settings, shownEntry } = app;
  app.warnings.forEach(onWarning);
  if (!adapter.listRoutes({ withoutFacts: true }).routes.length) {
    // Every binding would count as gone.
    throw new CliError(
      `${shownEntry} added no routes. If another file starts the server, name that one as the entry.`,
    );
  }
  const { framework, modules } = scanApp(adapter, { ...scanOptionsOf(app), onWarning });
  const bindings = modules.flatMap((module) => toBinding(module, settings) ?? []);
  return { framework, bindings, match: matchBindings(adapter) };
}
