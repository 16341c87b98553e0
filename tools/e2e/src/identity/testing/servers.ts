import { once } from 'node:events';
import * as http from 'node:http';
import * as https from 'node:https';
import { defineModule, Registry } from '@x/core';
import { serve } from '@x/server';
import { connect, NEW_SDK, OLD_SDK } from '../../cli/testing/sdk-clients';

const cleanups = [];
export const afterTest = (cleanup) => cleanups.push(cleanup);
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

export const quietLogger = () => ({ debug: jest.fn(), info: jest.fn(), warn: jest.fn(), error: jest.fn() });

export const whoami = defineModule({
  id: 'whoami',
  description: 'Says who is calling',
  execute: (_inputs, { identity, request }) => ({ identity: identity ?? null, headers: request?.headers }),
});

/** Serves `whoami` and more modules, until the test ends. */
export async function start(options = {}, modules = []) {
  const defaults = { transport: 'streamable-http', port: 0, logger: quietLogger(), shutdownGraceMs: 0 };
  const server = await serve(new Registry([whoami, ...modules]), { ...defaults, ...options });
  afterTest(server.close);
  return server.url;
}

/** Gives the origin of a listener that runs until the test ends. */
export async function listen(listener) {
  const server = http.createServer(listener);
  await once(server.listen({ port: 0, host: '127.0.0.1', backlog: 1024 }), 'listening');
  afterTest(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

export const bearer = (token) => ({ authorization: `Bearer ${token}` });

export const toolCall = (name, inputs = {}) => ({
  jsonrpc: '2.0',
  id: 1,
  method: 'tools/call',
  params: { name, arguments: inputs },
});

/** A plain request, which can set Host and a certificate. `result` is a tool's structured output. */
export function send(url, { body = toolCall('whoami'), method = 'POST', headers = {}, ...options } = {}) {
  const { request } = String(url).startsWith('https') ? https : http;
  const allHeaders = { 'content-type': 'application/json', ...headers };
  return new Promise((resolve, reject) => {
    const receive = async (res) => {
      const text = Buffer.concat(await res.toArray()).toString();
      const json = res.headers['content-type']?.startsWith('application/json') ? JSON.parse(text) : undefined;
      return { status: res.statusCode, headers: res.headers, json, result: json?.result?.structuredContent };
    };
    request(url, { method, agent: false, headers: allHeaders, ...options }, (res) => resolve(receive(res)))
      .on('error', reject)
      .end(method === 'POST' ? (typeof body === 'string' ? body : JSON.stringify(body)) : undefined);
  });
}

export const WAYS = ['old', 'new', 'sse'];

/** A real SDK client: of either era, or on the SSE transport. */
export async function clientOf(way, url, headers = {}) {
  const sdk = way === 'new' ? NEW_SDK : OLD_SDK;
  const [Transport, target] = way === 'sse' ? [sdk.Sse, new URL('/sse', url)] : [sdk.Http, new URL(url)];
  const client = await connect(sdk, new Transport(target, { requestInit: { headers } }));
  afterTest(() => client.close());
  return client;
}

/** Opens an SSE session, and gives the URL for its messages. */
export async function openSession(url, headers = {}) {
  const reader = (await fetch(new URL('/sse', url), { headers })).body.getReader();
  afterTest(() => reader.cancel().catch(() => undefined));
  let text = '';
  while (!/data: .*\n/.test(text)) text += Buffer.from((await reader.read()).value).toString();
  return { messages: new URL(/data: (.*)/.exec(text)[1], url), reader };
}
