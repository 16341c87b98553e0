import { once } from 'node:events';
import { createAdaptorServer } from '@hono/node-server';
import { getConnInfo } from '@hono/node-server/conninfo';
import { contextOf, mountMcp, scan, tool } from '@x/hono-adapter';
import { Failure, methodAndPath, Reply, type NeutralRoute } from '../neutral-route';
import { HELP_LINK, type Target } from '../target';

export function honoTarget(name: string, load): Target {
  return {
    name,
    async build(routes, placement, options) {
      const app = new (load('hono').Hono)();
      let mcp = placement === 'first' ? mountMcp(app, options) : undefined;
      app.use(async (c, next) => {
        if (c.req.header('content-type')?.includes('json')) c.set('body', await c.req.json());
        c.header('link', HELP_LINK);
        await next();
      });
      for (const route of routes) register(app, route);
      app.all('*', (c) => send(c, Reply.json(404, { problem: 'No such route' })));
      app.onError((error, c) => send(c, Failure.replyTo(error)));
      if (placement === 'last') mcp = mountMcp(app, options);
      // The other targets share this process, and must keep Node's own Request and Response.
      const server = createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false });
      return { server, mcp, scan: (given) => scan(app, given) };
    },
  };
}

function register(app, route: NeutralRoute): void {
  const guard = (c, next) =>
    route.guard(c.req.header()) ? next() : send(c, Reply.json(403, { problem: 'Forbidden' }));
  const middleware = [route.tool && tool(route.tool), route.guard && guard].filter(Boolean);

  app.on(...methodAndPath(route), ...middleware, async (c) => {
    const returned = await route.handle({
      params: c.req.param(),
      query: Object.fromEntries(
        Object.entries(c.req.queries()).map(([name, all]) => [name, all.length > 1 ? all : all[0]]),
      ),
      body: c.get('body'),
      headers: c.req.header(),
      address: getConnInfo(c).remote.address,
      context: contextOf(c),
      abandoned: () => once(c.req.raw.signal, 'abort'),
    });
    return send(c, Reply.from(returned));
  });
}

function send(c, { status, headers, body }: Reply) {
  return c.body(body ?? null, status, headers);
}
