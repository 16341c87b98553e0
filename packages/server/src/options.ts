import { ModuleError, type ExecutorOptions, type ModuleFilter } from '@x/core';
import type { Relay } from '@x/core/internal';
import type { AuthOptions } from './auth/auth-options';
import type { ExplorerOptions } from './explorer/explorer-options';
import type { RpcOptions } from './rpc/rpc-options';

/** What every way of serving takes. The executor's options apply where a `Registry` is served. */
export interface ServerOptions extends ExecutorOptions, ModuleFilter {
  /** The name that clients show. The default is `x-scan`. */
  name?: string;
  /** The version that clients show. The default is `1.0.0`. */
  version?: string;
  /** Advice on the tools as a whole, which clients hand to their model. */
  instructions?: string;
  /** Tell connected clients when the tools change. */
  dynamic?: boolean;
  /** The size limit of one request. The default is 10 MiB. */
  maxRequestBytes?: number;
  /** The size past which a result is cut, with a note. The default is 100,000. */
  maxResultBytes?: number;
  /** List only `search_tools`, `call_tool` and the pinned tools, for APIs with too many to list. */
  toolSearch?: boolean;
  /** The tools that `toolSearch` still lists, by ID or tool name. */
  pinnedTools?: readonly string[];
  /** How long `close()` waits for running calls before it cancels them. The default is 30,000. */
  shutdownGraceMs?: number;
}

/** What serving over HTTP takes. */
export interface HttpOptions extends ServerOptions, RpcOptions, AuthOptions, ExplorerOptions {
  /** The path of the MCP endpoint. The default is `/mcp`. */
  path?: string;
  /** The names that the server is reached by: `api.example.com`, `*.example.com`, or `*` for any. */
  allowedHosts?: readonly string[];
  /** The web pages that may call: `https://app.example.com`, or `*` for any. They get CORS headers. */
  allowedOrigins?: readonly string[];
  /** How many SSE sessions, and how many listeners to tool changes, may be open. The default is 1,000. */
  maxSessions?: number;
  /** How long an SSE session may go without a message. The default is 30 minutes. */
  sessionIdleMs?: number;
  /** Lets any copy of the server take the answer to a question that another asked. `@x/bullmq` has one. */
  relay?: Relay;
}

const DEFAULT_LIMITS = {
  maxRequestBytes: 10 * 1024 * 1024,
  maxResultBytes: 100_000,
  shutdownGraceMs: 30_000,
  maxSessions: 1000,
  maxBatchSize: 100,
  sessionIdleMs: 30 * 60_000,
};

// A longer delay overflows a timer, which then fires at once.
const HIGHEST_LIMIT = 2 ** 31 - 1;

export type Limits = typeof DEFAULT_LIMITS;

export function limitsOf(options: Partial<Limits>): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) {
    const value = options[name] ?? limits[name];
    const least = name === 'shutdownGraceMs' ? 0 : 1;
    if (typeof value !== 'number' || !(value >= least)) {
      throw invalidOption(`${name} must be a number of at least ${least}, not ${String(value)}.`);
    }
    limits[name] = Math.min(value, HIGHEST_LIMIT);
  }
  return limits;
}

export function mcpPathOf({ path = '/mcp' }: HttpOptions): string {
  if (/^\/[^\s?#]*$/.test(path)) return path.replace(/(?<=.)\/$/, '');
  throw invalidOption(`path must be a URL path such as /mcp, not ${JSON.stringify(path)}.`);
}

export function invalidOption(message: string): ModuleError {
  return new ModuleError('CONFIG_INVALID', message);
}
