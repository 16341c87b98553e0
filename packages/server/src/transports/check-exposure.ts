import { createLogger, Executor, type Registry } from '@x/core';
import { guardsEveryCall } from '../auth/auth-options';
import { isLoopback } from '../auth/is-loopback';
import { invalidOption } from '../invalid-option';
import type { HttpOptions } from '../options/server-options';

/** One object often holds the options of both the scan and the server, as it does in the command. */
type SharedOptions = HttpOptions & { headers?: object };

/** Warns of a server that other machines can call unasked, and refuses one that would lend them credentials. */
export function checkExposure(host: string, source: Registry | Executor, options: SharedOptions): void {
  if (isLoopback(host) || guardsEveryCall(options)) return;
  const advice =
    'Require a credential (--api-keys, --jwt-secret, --jwks-url, or the authenticator option) on every path ' +
    'but /health and /metrics, or listen on 127.0.0.1.';
  const registry = source instanceof Executor ? source.registry : source;
  const isMarked = registry.list().some(({ metadata }) => metadata.http_fixed_headers);
  if (isMarked || Object.keys(options.headers ?? {}).length) {
    throw invalidOption(
      `host ${host} lets other machines in, and anyone could call the app with its fixed headers. ${advice}`,
    );
  }
  const logger = options.logger ?? createLogger(options);
  logger.warn({}, `Anyone who can reach ${host} can list and call the tools. ${advice}`);
}
