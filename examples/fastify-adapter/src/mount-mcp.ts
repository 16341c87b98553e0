import { registryOf, type AppRegistryOptions } from '@x/scanner';
import { createEndpoint, type Endpoint, type EndpointOptions, type MountedMcp } from '@x/server';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { createAdapter } from './create-adapter';

export interface MountOptions extends AppRegistryOptions, EndpointOptions {}

/** Serves an app's routes as MCP tools at `/mcp`, behind the app's hooks. Call it before the app is ready. */
export function mountMcp(app: FastifyInstance, options: MountOptions = {}): MountedMcp {
  const endpoint = createEndpoint(registryOf(createAdapter(app), options), options);

  app.register((plugin, _options, done) => {
    // The endpoint reads its own bodies, within its own limit. Outside this plugin nothing changes.
    plugin.removeAllContentTypeParsers();
    plugin.addContentTypeParser('*', (_request, _body, leaveUnread) => leaveUnread(null));
    for (const path of endpoint.paths) {
      plugin.all(path.replace('*', ':tool'), { config: { tool: { hidden: true } } }, (request, reply) =>
        handOver(endpoint, request, reply),
      );
    }
    done();
  });

  // Or a client's open stream would keep the server from closing.
  app.addHook('preClose', () => endpoint.close());
  return endpoint;
}

function handOver(endpoint: Endpoint, request: FastifyRequest, reply: FastifyReply): void {
  // Fastify holds back what hooks have set, such as CORS headers, until it sends a reply itself.
  for (const [name, value] of Object.entries(reply.getHeaders())) {
    if (value !== undefined) reply.raw.setHeader(name, value);
  }
  reply.hijack();
  endpoint.answer(request.raw, reply.raw, request);
}
