import * as current from '@modelcontextprotocol/client';
import { StdioClientTransport as CurrentStdio } from '@modelcontextprotocol/client/stdio';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { SSEClientTransport } from '@modelcontextprotocol/sdk/client/sse.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';

const info = { name: 'e2e', version: '1.0.0' };

export const OLD_SDK = {
  createClient: () => new Client(info),
  Stdio: StdioClientTransport,
  Http: StreamableHTTPClientTransport,
  Sse: SSEClientTransport,
};

export const NEW_SDK = {
  createClient: () => new current.Client(info, { versionNegotiation: { mode: { pin: '2026-07-28' } } }),
  Stdio: CurrentStdio,
  Http: current.StreamableHTTPClientTransport,
  Sse: current.SSEClientTransport,
};

/** Revision 2026-07-28 has no HTTP+SSE, so there the new client speaks the revision before it. */
export const NEW_SDK_UNPINNED = { ...NEW_SDK, createClient: () => new current.Client(info) };

export async function connect(sdk, transport) {
  const client = sdk.createClient();
  await client.connect(transport);
  return client;
}

export async function call(client, name, inputs = {}) {
  return (await client.callTool({ name, arguments: inputs })).structuredContent;
}
