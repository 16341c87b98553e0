import { once } from 'node:events';

const servers = [];

afterEach(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

/** Serves an app on loopback until the test ends. */
export async function listen(app) {
  const server = app.listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  const send = (path, init?) => fetch(`http://127.0.0.1:${server.address().port}${path}`, init);
  const rpc = (method, params = {}, { path = '/mcp', headers = {} } = {}) =>
    send(path, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        accept: 'application/json, text/event-stream',
        ...headers,
      },
      body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
    });
  const result = async (...parameters: Parameters<typeof rpc>) => {
    const text = await (await rpc(...parameters)).text();
    return JSON.parse(/^data: (.+)$/m.exec(text)?.[1] ?? text).result;
  };
  const toolNames = async (options?) =>
    (await result('tools/list', {}, options)).tools.map(({ name }) => name);
  return { send, rpc, result, toolNames };
}
