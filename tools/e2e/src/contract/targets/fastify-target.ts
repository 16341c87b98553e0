import { once } from 'node:events';
import { contextOf, mountMcp, scan } from '../../../../../examples/fastify-adapter/src';
import { Failure, methodAndPath, Reply, type NeutralRoute } from '../neutral-route';
import { HELP_LINK, type Target } from '../target';

export function fastifyTarget(name: string, load): Target {
  return {
    name,
    async build(routes, placement, options) {
      const app = load('fastify')();
      let mcp = placement === 'first' ? mountMcp(app, options) : undefined;
      app.addHook('onRequest', async (_request, reply) => void reply.header('link', HELP_LINK));
      app.setErrorHandler((error, _request, reply) => send(reply, Failure.replyTo(error)));
      for (const route of routes) register(app, route);
      app.setNotFoundHandler((_request, reply) => send(reply, Reply.json(404, { problem: 'No such route' })));
      if (placement === 'last') mcp = mountMcp(app, options);
      await app.ready();
      return { server: app.server, mcp, scan: (given) => scan(app, given), dispose: () => app.close() };
    },
  };
}

function register(app, route: NeutralRoute): void {
  const [method, url] = methodAndPath(route);
  const guard = (request, reply, done) =>
    route.guard(request.headers) ? done() : send(reply, Reply.json(403, { problem: 'Forbidden' }));

  app.route({
    method,
    url,
    config: { tool: route.tool },
    preHandler: route.guard ? [guard] : [],
    async handler(request, reply) {
      const { params, query, body, headers, ip: address } = request;
      const abandoned = () => once(reply.raw, 'close');
      const context = contextOf(request, reply);
      const returned = await route.handle({ params, query, body, headers, address, abandoned, context });
      return send(reply, Reply.from(returned));
    },
  });
}

function send(reply, { status, headers, body }: Reply) {
  return reply.status(status).headers(headers).send(body);
}
