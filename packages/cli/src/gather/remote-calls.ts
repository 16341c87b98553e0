import { realpathSync } from 'node:fs';
import type { AppAdapter, ScanWarning } from '@x/scanner';
import { remoteAdapter } from '@x/scanner/internal';
import { shownPath } from '../bindings/binding-directory';
import { ImportGraph } from '../extensions/import-graph';
import { failingOnRejection } from '../isolate/lost-rejections';
import type { GatherContext, RunningApp } from './module-provider';

/** As `URL` spells a host. */
const THIS_MACHINE = /^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost\.?)$/;

/** The adapter by which an app's tools are called: its own, or one that sends each request to its URL. */
export function callingAdapter({ adapter, settings }: RunningApp): AppAdapter {
  const { url } = settings;
  return url ? remoteAdapter(adapter, { ...settings, url }) : failingOnRejection(adapter);
}

/**
 * An app with a URL is loaded only to be scanned, so its files are in memory without their services. This gives
 * a check that objects to hand-written code which would use one of them.
 */
export function halfLoadedCheck(apps: readonly RunningApp[]): (file: string) => string | undefined {
  let halfLoaded: Set<string> | undefined;
  return (file) => {
    halfLoaded ??= importedFiles(apps.filter(({ settings }) => settings.url).map(({ entry }) => entry));
    const shared = halfLoaded.size
      ? [...importedFiles([file])].find((each) => halfLoaded?.has(each))
      : undefined;
    const fix = 'Serve the app in process, or leave it unloaded with --skip-app.';
    return shared && `It uses ${shownPath(shared)} of the app, which --url does not start. ${fix}`;
  };
}

function importedFiles(entries: readonly string[]): Set<string> {
  const graph = new ImportGraph({ followsTypes: false });
  for (const entry of entries) graph.add(realpathSync(entry));
  return new Set(graph.files);
}

/** A warning for each host that would get credentials over a network, unencrypted. */
export function plainHttpWarnings({ apps, describedApps, settings, purpose }: GatherContext): ScanWarning[] {
  if (purpose !== 'run') return [];
  // Callers bring credentials of their own over HTTP, and jobs keep them.
  const passesOnCredentials = settings.transport !== 'stdio' || Boolean(settings.redis);
  const hosts = [...apps, ...describedApps].flatMap(({ settings: { url, headers } }) => {
    if (!url || !(headers ?? passesOnCredentials)) return [];
    const { protocol, hostname, host } = new URL(url);
    return protocol === 'http:' && !THIS_MACHINE.test(hostname) ? [host] : [];
  });
  return [...new Set(hosts)].map((host) => ({
    message: `Credentials go to ${host} unencrypted. Unless you trust the network, give --url an https address.`,
  }));
}
