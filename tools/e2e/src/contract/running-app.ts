import { once } from 'node:events';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { defineModule, type Executor } from '@x/core';
import type { NeutralRoute } from './neutral-route';
import type { BuiltApp, Placement, Target } from './target';

const SILENT = { debug() {}, info() {}, warn() {}, error() {} };

/** Mounted beside the routes of every app. */
export const HAND_WRITTEN = defineModule({
  id: 'hand.written',
  description: 'Say hello',
  execute: () => 'hello',
});

/** A target's app, listening on loopback. */
export class RunningApp {
  readonly warnings: unknown[] = [];
  readonly #clients: Client[] = [];
  #built: BuiltApp;
  #url: string;

  static async start(target: Target, routes: readonly NeutralRoute[], placement: Placement, options = {}) {
    const app = new RunningApp();
    const onWarning = (warning) => app.warnings.push(warning);
    app.#built = await target.build(routes, placement, {
      logger: SILENT,
      modules: [HAND_WRITTEN],
      onWarning,
      ...options,
    });
    const { server } = app.#built;
    // On a busy machine, the server would close an idle connection just as a test reuses it.
    server.keepAliveTimeout = 0;
    await once(server.listen(0, '127.0.0.1'), 'listening');
    app.#url = `http://127.0.0.1:${(server.address() as { port: number }).port}`;
    return app;
  }

  get url(): string {
    return this.#url;
  }

  get executor(): Executor {
    return this.#built.mcp.executor;
  }

  get scan(): BuiltApp['scan'] {
    return this.#built.scan;
  }

  /** Sends a real request, such as `PUT /tasks/1`. A body that is not text is sent as JSON. */
  async http(line: string, { body, headers }: { body?: unknown; headers?: Record<string, string> } = {}) {
    const [method, path] = line.split(' ');
    const response = await fetch(this.#url + path, {
      method,
      headers: { ...(body !== undefined && { 'content-type': 'application/json' }), ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
      redirect: 'manual',
    });
    const text = await response.text();
    const isJson = text && response.headers.get('content-type')?.includes('json');
    const { date, ...stable } = Object.fromEntries(response.headers);
    return { status: response.status, headers: stable, body: isJson ? JSON.parse(text) : text || undefined };
  }

  /** A client of the MCP SDK that sends these headers. It is closed with the app. */
  async connect(headers: Record<string, string> = {}): Promise<Client> {
    const client = new Client({ name: 'contract', version: '1.0.0' });
    this.#clients.push(client);
    await client.connect(
      new StreamableHTTPClientTransport(new URL('/mcp', this.#url), { requestInit: { headers } }),
    );
    return client;
  }

  async stop(): Promise<void> {
    const { server, mcp, dispose } = this.#built;
    await Promise.all(this.#clients.map((client) => client.close()));
    await mcp?.close();
    server.closeAllConnections();
    await new Promise((resolve) => server.close(resolve));
    await dispose?.();
  }
}
