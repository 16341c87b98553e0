import type { RequestListener } from 'node:http';
import { createLogger, type Executor, type Registry } from '@x/core';
import { asyncServe } from './async-serve';
import { authenticatorsOf } from './auth/auth-options';
import { certificateAuthenticator } from './auth/certificate-authenticator';
import { explorerBaseOf } from './explorer/explorer-base-of';
import { invalidOption } from './invalid-option';
import { stopOnSignals } from './lifecycle/stop-on-signals';
import { Service } from './mcp/service';
import { limitsOf } from './options/limits-of';
import { mcpPathOf } from './options/mcp-path-of';
import type { HttpOptions } from './options/server-options';
import { checkExposure } from './transports/check-exposure';
import { listenOnHttp } from './transports/listen-on-http';
import { listenOnStdio, type StdioOptions } from './transports/listen-on-stdio';
import type { Listener } from './transports/listener';
import { serverFactory, type TlsOptions } from './transports/server-factory';

const TRANSPORTS = ['stdio', 'streamable-http', 'sse'] as const;

/** How clients connect. */
export type Transport = (typeof TRANSPORTS)[number];

/** The transport and address to serve on, beside all that any server takes. */
export interface ServeOptions extends HttpOptions, StdioOptions {
  /** The default is `stdio`. Either HTTP transport serves the other too; the choice decides `url`. */
  transport?: Transport;
  /** The default is `127.0.0.1`. */
  host?: string;
  /** The default is 8000; 0 is any free port. */
  port?: number;
  /** Serve HTTPS and, with `clientCa`, mutual TLS. */
  tls?: TlsOptions;
  /** Answers every path that is not the server's own. No authenticator stands before it. */
  fallback?: RequestListener;
  /** Awaited before the first call is taken. */
  onStartup?: () => unknown;
  /** Awaited after the last call has ended. */
  onShutdown?: () => unknown;
}

/** What `serve` gives: where the server listens, and the way to stop it. */
export interface RunningServer {
  /** The URL to give to a client. There is none on stdio. */
  readonly url: string | undefined;
  /** The URL of the Tool Explorer, where it is on. */
  readonly explorerUrl: string | undefined;
  /** Stops taking calls, lets running ones finish, and calls `onShutdown`. */
  readonly close: () => Promise<void>;
  /** Resolves once the server has stopped, be it by `close()`, a signal, or the end of stdin. */
  readonly closed: Promise<void>;
}

/**
 * Serves modules over MCP, and resolves once it is listening.
 *
 * @example
 * const { url } = await serve(new Registry([add]), { transport: 'streamable-http', port: 8000 });
 */
export async function serve(source: Registry | Executor, options: ServeOptions = {}): Promise<RunningServer> {
  const listen = await prepare(source, options);
  await options.onStartup?.();
  let listener: Listener;
  try {
    listener = await listen();
  } catch (error) {
    await options.onShutdown?.();
    throw error;
  }

  let markClosed: () => void;
  const closed = new Promise<void>((resolve) => (markClosed = resolve));
  let closing: Promise<void> | undefined;
  const shutDown = async (): Promise<void> => {
    try {
      await listener.close();
      await options.onShutdown?.();
    } finally {
      ignoreSignals();
      markClosed();
    }
  };
  const close = (): Promise<void> => (closing ??= shutDown());
  const closeUnasked = (): Promise<void> =>
    close().catch((err: unknown) => {
      (options.logger ?? createLogger(options)).error({ err }, 'The shutdown failed.');
    });
  const ignoreSignals = stopOnSignals(closeUnasked);
  void listener.ended?.then(closeUnasked);
  const { url } = listener;
  const explorerUrl = url && options.explorer ? new URL(`${explorerBaseOf(options)}/`, url).href : undefined;
  return { url, explorerUrl, close, closed };
}

/** Checks the options before anything starts, and gives the step that begins to listen. */
async function prepare(
  source: Registry | Executor,
  options: ServeOptions,
): Promise<() => Listener | Promise<Listener>> {
  const { transport = 'stdio', host = '127.0.0.1', port = 8000, fallback, tls } = options;
  if (!TRANSPORTS.includes(transport)) {
    throw invalidOption(
      `transport must be one of ${TRANSPORTS.join(', ')}, not ${JSON.stringify(transport)}.`,
    );
  }
  if (transport === 'stdio') {
    const service = new Service(source, options);
    if (authenticatorsOf(options).length) {
      service.logger.warn({}, 'Credentials are not checked on stdio: whoever starts the server may call it.');
    }
    return () => listenOnStdio(service, options);
  }
  if (!Number.isInteger(port) || port < 0 || port > 65_535) {
    throw invalidOption(`port must be a whole number from 0 to 65535, not ${JSON.stringify(port)}.`);
  }
  // Node takes an empty host to mean every interface.
  if (!host) throw invalidOption('host must not be empty. To listen on every interface, use 0.0.0.0.');
  const createServer = serverFactory(tls, options.requireAuth);
  const namesByCertificate = tls?.clientCa !== undefined && !authenticatorsOf(options).length;
  const httpOptions = namesByCertificate ? { ...options, authenticator: certificateAuthenticator } : options;
  const mcp = await asyncServe(source, httpOptions);
  checkExposure(host, source, httpOptions);
  const path = transport === 'sse' ? '/sse' : mcpPathOf(options);
  const graceMs = limitsOf(options).shutdownGraceMs;
  return () => listenOnHttp(mcp, { host, port, path, fallback, graceMs, createServer });
}
