import { once } from 'node:events';
import { createServer } from 'node:http';
import { contextOf, mountMcp, scan, tool } from '@x/express-adapter';
import { Failure, methodAndPath, Reply, type NeutralRoute } from '../neutral-route';
import { HELP_LINK, type Target } from '../target';

export function expressTarget(name: string, load): Target {
  return {
    name,
    async build(routes, placement, options) {
      const express = load('express');
      const app = express();
      let mcp = placement === 'first' ? mountMcp(app, options) : undefined;
      app.use(express.json());
      app.use((_req, res, next) => {
        res.set('link', HELP_LINK);
        next();
      });
      for (const route of routes) register(app, route);
      app.use((_req, res) => send(res, Reply.json(404, { problem: 'No such route' })));
      app.use((error, _req, res, _next) => send(res, Failure.replyTo(error)));
      if (placement === 'last') mcp = mountMcp(app, options);
      return { server: createServer(app), mcp, scan: (given) => scan(app, given) };
    },
  };
}

function register(app, route: NeutralRoute): void {
  const [method, path] = methodAndPath(route);
  const guard = (req, res, next) =>
    route.guard(req.headers) ? next() : send(res, Reply.json(403, { problem: 'Forbidden' }));
  const middleware = [route.tool && tool(route.tool), route.guard && guard].filter(Boolean);

  app[method.toLowerCase()](path, ...middleware, async (req, res, next) => {
    const { params, query, body, headers, ip: address } = req;
    const abandoned = () => once(res, 'close');
    try {
      const request = { params, query, body, headers, address, abandoned, context: contextOf(req) };
      send(res, Reply.from(await route.handle(request)));
    } catch (error) {
      next(error);
    }
  });
}

function send(res, { status, headers, body }: Reply): void {
  res.status(status).set(headers).send(body);
}
