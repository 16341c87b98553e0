import 'reflect-metadata';
import { once } from 'node:events';
import { contextOf, mountMcp, scan, Tool } from '@x/nest-adapter';
import { Failure, methodAndPath, Reply, type NeutralRoute } from '../neutral-route';
import { HELP_LINK, type Target } from '../target';

export function nestTarget(name: string, load, platform: 'express' | 'fastify'): Target {
  return {
    name,
    async build(routes, placement, options) {
      const nest = load('@nestjs/common');

      @nest.Module({ controllers: routes.map((route) => controllerOf(nest, route)) })
      class AppModule {}

      const { ExpressAdapter, FastifyAdapter } = load(`@nestjs/platform-${platform}`);
      const adapter = new (ExpressAdapter ?? FastifyAdapter)();
      const app = await load('@nestjs/core').NestFactory.create(AppModule, adapter, {
        logger: false,
        abortOnError: false,
      });
      let mcp = placement === 'first' ? mountMcp(app, options) : undefined;
      app.use((_req, res, next) => {
        res.setHeader('link', HELP_LINK);
        next();
      });
      app.useGlobalFilters({
        catch(error, host) {
          const refusal =
            error instanceof nest.HttpException && new Failure(error.getStatus(), error.message);
          send(host.switchToHttp().getResponse(), Failure.replyTo(refusal || error));
        },
      });
      // This adds Nest's own body parser and 404 handler.
      await app.init();
      if (platform === 'fastify') await app.getHttpAdapter().getInstance().ready();
      if (placement === 'last') mcp = mountMcp(app, options);
      return {
        server: app.getHttpServer(),
        mcp,
        scan: (given) => scan(app, given),
        dispose: () => app.close(),
      };
    },
  };
}

function controllerOf(nest, route: NeutralRoute) {
  const [method, path] = methodAndPath(route);
  const guard = { canActivate: (context) => route.guard(context.switchToHttp().getRequest().headers) };
  const decorators = [
    nest.RequestMapping({ path, method: nest.RequestMethod[method] }),
    route.tool && Tool(route.tool),
    route.guard && nest.UseGuards(guard),
  ].filter(Boolean);

  @nest.Controller()
  class RouteController {
    @nest.applyDecorators(...decorators)
    async handle(@nest.Req() req, @nest.Res() res) {
      const { params, query, body, headers, ip: address } = req;
      const abandoned = () => once(res.raw ?? res, 'close');
      const request = { params, query, body, headers, address, abandoned, context: contextOf(req) };
      send(res, Reply.from(await route.handle(request)));
    }
  }
  return RouteController;
}

function send(res, { status, headers, body }: Reply): void {
  for (const [name, value] of Object.entries(headers)) res.header(name, value);
  res.status(status).send(body);
}
