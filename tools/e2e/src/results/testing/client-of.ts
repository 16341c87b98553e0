import { once } from 'node:events';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';

export const SILENT = { debug() {}, info() {}, warn() {}, error() {} };

/** Makes a server listen on loopback, and connects an SDK client. Closing the client closes the server. */
export async function clientOf(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = new Client({ name: 'results', version: '1.0.0' });
  const url = new URL(`http://127.0.0.1:${server.address().port}/mcp`);
  await client.connect(new StreamableHTTPClientTransport(url));
  client.onclose = () => server.close().closeAllConnections();
  return client;
}
