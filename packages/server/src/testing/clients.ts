import { request } from 'node:http';
import { PassThrough } from 'node:stream';
import * as v2 from '@modelcontextprotocol/client';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { SSEClientTransport } from '@modelcontextprotocol/sdk/client/sse.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { ElicitRequestSchema, ToolListChangedNotificationSchema } from '@modelcontextprotocol/sdk/types.js';
import { createEndpoint, serve } from '../index';
import { silent } from './sample-registry';

const v1 = { Client, SSEClientTransport, StreamableHTTPClientTransport };
const CLIENTS = {
  v1: { sdk: v1, options: {} },
  v2: { sdk: v2, options: {} },
  modern: { sdk: v2, options: { versionNegotiation: { mode: { pin: '2026-07-28' } } } },
  auto: { sdk: v2, options: { versionNegotiation: { mode: 'auto' } } },
};

const cleanups = [];
export const afterTest = (cleanup) => cleanups.push(cleanup);
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

/** Starts a server that ends with the test. The transport `fetch` is an endpoint with no socket. */
export async function start(source, transport, given = {}) {
  const options = { logger: silent, shutdownGraceMs: 20_000, ...given };
  const [stdin, stdout] = [new PassThrough(), new PassThrough()];
  const server =
    transport === 'fetch'
      ? { ...createEndpoint(source, options), url: 'http://localhost/mcp' }
      : await serve(source, { transport, port: 0, stdin, stdout, ...options });
  afterTest(server.close);
  return { ...server, transport, stdin, stdout };
}

/** Connects a real SDK client, behind one face for both SDKs. With `onQuestion` it can ask its user. */
export async function connect(kind, server, headers = {}, onQuestion?) {
  const { sdk, options } = CLIENTS[kind];
  const capabilities = onQuestion ? { elicitation: {} } : {};
  const client = new sdk.Client({ name: 'test', version: '1' }, { ...options, capabilities });
  if (onQuestion) {
    client.setRequestHandler(
      kind === 'v1' ? ElicitRequestSchema : 'elicitation/create',
      ({ params }, extra) => onQuestion(params, (extra.mcpReq ?? extra).signal),
    );
  }
  await client.connect(transportTo(server, sdk, headers));
  afterTest(() => client.close());
  return {
    client,
    names: async () => (await client.listTools()).tools.map(({ name }) => name),
    call: (name, inputs?, callOptions?) =>
      client.callTool({ name, arguments: inputs }, ...(kind === 'v1' ? [undefined] : []), callOptions),
    async onToolsChanged(listener) {
      const method = kind === 'v1' ? ToolListChangedNotificationSchema : 'notifications/tools/list_changed';
      client.setNotificationHandler(method, listener);
      if (kind === 'modern') await client.listen({ toolsListChanged: true });
    },
  };
}

function transportTo(server, sdk, headers) {
  // The SDKs' stdio clients insist on spawning. This one speaks the same lines over any two streams.
  if (server.transport === 'stdio') return new StdioServerTransport(server.stdout, server.stdin);
  const Transport = server.transport === 'sse' ? sdk.SSEClientTransport : sdk.StreamableHTTPClientTransport;
  const inProcess = server.fetch && { fetch: (url, init) => server.fetch(new Request(url, init)) };
  return new Transport(new URL(server.url), { requestInit: { headers }, ...inProcess });
}

export const rpc = (method, params?, id = 1) => ({ jsonrpc: '2.0', id, method, params });

/** A plain HTTP request. Unlike fetch, it can set Host. */
export function send(url, body, { method = 'POST', headers = {} } = {}) {
  return new Promise((resolve, reject) => {
    const options = { method, agent: false, headers: { 'content-type': 'application/json', ...headers } };
    request(url, options, async (res) => {
      const text = Buffer.concat(await res.toArray()).toString();
      const json = res.headers['content-type'] === 'application/json' ? JSON.parse(text) : undefined;
      resolve({ status: res.statusCode, headers: res.headers, text, json });
    })
      .on('error', reject)
      .end(typeof body === 'object' ? JSON.stringify(body) : body);
  });
}
