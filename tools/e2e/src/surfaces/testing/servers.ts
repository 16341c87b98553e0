import { defineModule, Executor, Registry } from '@x/core';
import { serve } from '@x/server';

export const silent = { debug() {}, info() {}, warn() {}, error() {} };

export const moduleOf = (id, execute, more = {}) =>
  defineModule({ id, description: `The tool ${id}`, inputSchema: { type: 'object' }, execute, ...more });

const running = [];
afterEach(() => Promise.all(running.splice(0).map((server) => server.close())));

/** Serves modules or an executor with `rpc` on, until the test ends. */
export async function serveRpc(source, options = {}) {
  const defaults = { transport: 'streamable-http', port: 0, rpc: true, logger: silent };
  const server = await serve(source instanceof Executor ? source : new Registry(source), {
    ...defaults,
    ...options,
  });
  running.push(server);
  const { origin } = new URL(server.url);
  return { ...server, origin, ask: (path, body?, init?) => ask(origin + path, body, init) };
}

/** A GET, or with a body a POST. A body that is text is sent as it is. */
export async function ask(url, body?, { headers = {}, signal = undefined } = {}) {
  const response = await fetch(url, {
    signal,
    headers: { 'content-type': 'application/json', ...headers },
    ...(body !== undefined && {
      method: 'POST',
      body: typeof body === 'string' ? body : JSON.stringify(body),
    }),
  });
  const text = await response.text();
  const isJson = response.headers.get('content-type')?.includes('json');
  return { status: response.status, text, json: isJson ? JSON.parse(text) : undefined };
}

export const request = (method, params?, id = 1) => ({ jsonrpc: '2.0', method, params, id });

/** A module that runs until it is aborted. */
export function endlessModule(id) {
  let onStart, onAbort;
  const started = new Promise((resolve) => (onStart = resolve));
  const aborted = new Promise((resolve) => (onAbort = resolve));
  const module = moduleOf(id, (_inputs, { signal }) => {
    signal.addEventListener('abort', onAbort);
    onStart();
    return aborted;
  });
  return { module, started, aborted };
}
