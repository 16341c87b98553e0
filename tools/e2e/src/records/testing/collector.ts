import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

const servers = [];
afterAll(() => servers.forEach((server) => server.close().closeAllConnections()));

/** An OTLP/HTTP collector on loopback, which answers every export with one status. */
export async function startCollector(status = 200) {
  const spans = [];
  const server = createServer(async (request, response) => {
    for (const { resource, scopeSpans } of (await json(request)).resourceSpans) {
      const service = resource.attributes.find(({ key }) => key === 'service.name').value.stringValue;
      for (const span of scopeSpans.flatMap((scope) => scope.spans))
        spans.push({ ...span, service, path: request.url });
    }
    response.writeHead(status, { 'content-type': 'application/json' }).end('{}');
  });
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, spans };
}
