/** The part of a generated client that is the same for every app. It uses `Tools`, `Client` and `IDS`. */
export const CLIENT_RUNTIME = `export interface ClientOptions {
  /** Where the server's /rpc is below: its origin, or under mountMcp the MCP URL. */
  url: string;
  /** Sent with every call. A function is asked each time, so it can renew a token. */
  headers?: Record<string, string> | (() => Record<string, string> | Promise<Record<string, string>>);
  fetch?: typeof fetch;
}

export interface CallOptions {
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

export type Call<Id extends keyof Tools> = {} extends Tools[Id]['input']
  ? (input?: Tools[Id]['input'], options?: CallOptions) => Promise<Tools[Id]['output']>
  : (input: Tools[Id]['input'], options?: CallOptions) => Promise<Tools[Id]['output']>;

interface WireError {
  code: string;
  message: string;
  details?: Record<string, unknown>;
  retryable: boolean;
  ai_guidance?: string;
  trace_id?: string;
}

/** A call that the server refused, or that failed there. */
export class ToolError extends Error {
  readonly code: string;
  readonly details: Record<string, unknown> | undefined;
  readonly retryable: boolean;
  readonly aiGuidance: string | undefined;
  /** Finds the call in the server's log. */
  readonly traceId: string | undefined;

  constructor(error: WireError) {
    super(error.message);
    this.name = 'ToolError';
    this.code = error.code;
    this.details = error.details;
    this.retryable = error.retryable;
    this.aiGuidance = error.ai_guidance;
    this.traceId = error.trace_id;
  }
}

interface Reply {
  result?: unknown;
  incomplete?: string;
  error?: { message?: string; data?: WireError };
}

async function call(client: ClientOptions, id: string, input: unknown, options: CallOptions): Promise<unknown> {
  const url = client.url.replace(/\\/$/, '') + '/rpc';
  const headers = new Headers(typeof client.headers === 'function' ? await client.headers() : (client.headers ?? {}));
  new Headers(options.headers ?? {}).forEach((value, name) => headers.set(name, value));
  headers.set('content-type', 'application/json');
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: id, params: input });
  const send = client.fetch ?? fetch;
  const response = await send(url, { method: 'POST', headers, body, signal: options.signal ?? null });

  const { result, incomplete, error } = parseReply(await response.text());
  if (incomplete) {
    throw new ToolError({ code: 'INCOMPLETE_RESULT', message: incomplete, details: { result }, retryable: false });
  }
  if (response.ok && result !== undefined) return result;
  const { status } = response;
  const hint = status === 404 ? ' Is the server running with --rpc, and is the URL right?' : '';
  throw new ToolError(
    error?.data ?? {
      code: status === 401 ? 'UNAUTHENTICATED' : 'HTTP_ERROR',
      message: (error?.message ?? \`The answer, with status \${status}, is not JSON-RPC.\`) + hint,
      details: { http_status: status },
      retryable: status === 429 || status === 503,
    },
  );
}

/** A proxy or the host app may answer in the server's place, with anything. */
function parseReply(text: string): Reply {
  try {
    return (JSON.parse(text) as Reply | null) ?? {};
  } catch {
    return {};
  }
}

/**
 * Makes a client. Each tool is a function, under the words of its ID.
 *
 * @example
 * const client = createClient({ url: 'http://127.0.0.1:8000' });
 */
export function createClient(options: ClientOptions): Client {
  const client = {};
  const nodes = new Map<string, object>();
  // An ID comes before those that it is a prefix of, so its function is there to hold them.
  for (const id of IDS) {
    let parent: object = client;
    let path = '';
    for (const word of id.split('.')) {
      path += (path && '.') + word;
      let node = nodes.get(path);
      if (!node) {
        node = path === id ? (input = {}, each: CallOptions = {}) => call(options, id, input, each) : {};
        nodes.set(path, node);
        // A function's own name and length cannot be assigned to, and await would call a "then".
        Object.defineProperty(parent, word === 'then' ? '$then' : word, { value: node, enumerable: true });
      }
      parent = node;
    }
  }
  return client as Client;
}
`;
