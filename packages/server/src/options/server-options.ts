import type { ExecutorOptions, ModuleFilter } from '@x/core';
import type { Relay } from '@x/core/internal';
import type { AuthOptions } from '../auth/auth-options';
import type { ExplorerOptions } from './explorer-options';
import type { RpcOptions } from './rpc-options';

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
  /** How much may wait for clients that read their streams slowly, all together. The default is 32 MiB. */
  maxUnreadBytes?: number;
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
