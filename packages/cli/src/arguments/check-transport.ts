import { UsageError } from '../cli-error';
import type { Layer } from '../settings/resolve-settings';
import { flagOf, type Settings } from '../settings/settings';

const HTTP_ONLY = ['port', 'host', 'allowedHosts', 'allowedOrigins', 'explorer', 'rpc'] as const;

/** Whoever types `serve --port 3000` expects a URL, and would wait in vain on a server that reads stdin. */
export function checkTransport(flags: Layer, { transport }: Settings): void {
  const unused = HTTP_ONLY.find((name) => flags.has(name));
  if (unused && transport === 'stdio' && !flags.has('transport')) {
    throw new UsageError(`${flagOf(unused)} has no effect on stdio. Add --transport streamable-http.`);
  }
}
