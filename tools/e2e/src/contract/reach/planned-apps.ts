import 'reflect-metadata';
import { join } from 'node:path';
import { createContext, Executor, Registry } from '@x/core';
import * as forExpress from '@x/express-adapter';
import * as forHono from '@x/hono-adapter';
import * as forNest from '@x/nest-adapter';
import { scanApp, type AppAdapter, type ToolOptions } from '@x/scanner';

/** What a function does with a request. It may also throw. */
type Act = (path: string) => 'next' | { json: unknown } | { redirect: string };

/** A route, described once for every framework. */
export interface PlannedRoute {
  /** Such as `GET /tasks/:id`. */
  route: string;
  tool?: ToolOptions;
  /** Runs as the route's middleware or guard. */
  guard?: Act;
  handle: Act;
  /** Express: the route is in a router that only a closure holds. */
  wrapped?: boolean;
}

export interface Plan {
  routes: PlannedRoute[];
  /** App-wide middleware. */
  use?: Act;
  /** What the error handler or exception filter answers. */
  onError?: (error) => ReturnType<Act>;
}

export const SILENT = { debug() {}, info() {}, warn() {}, error() {} };

const loaderIn = (folder: string) => (id: string) => require(require.resolve(id, { paths: [folder] }));
export const current = loaderIn(__dirname);
export const previous = loaderIn(join(__dirname, '../../../../versions/previous-majors'));

const passOn = () => 'next' as const;
const failure = (error) => ({ json: { ok: false, reason: error.message } });

function answerOnNode(res, done) {
  if (done.redirect) res.writeHead(302, { location: done.redirect }).end();
  else res.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(done.json));
}

const nodeStep = (act: Act) => (req, res, next) => {
  const done = act(req.originalUrl ?? req.url);
  if (done === 'next') next();
  else answerOnNode(res, done);
};

function expressApp(load, { routes, use = passOn, onError = failure }: Plan) {
  const express = load('express');
  const app = express().use(nodeStep(use));
  for (const { route, tool, guard, handle, wrapped } of routes) {
    const [method, path] = route.split(' ');
    const router = wrapped ? express.Router() : app;
    const middleware = [tool && forExpress.tool(tool), guard && nodeStep(guard)].filter(Boolean);
    router[method.toLowerCase()](path, ...middleware, nodeStep(handle));
    if (wrapped) {
      app.use((req, res, next) => {
        req.tenant = 'a';
        router(req, res, next);
      });
    }
  }
  app.use((error, _req, res, _next) => answerOnNode(res, onError(error)));
  return forExpress.createAdapter(app);
}

function honoApp(load, { routes, use = passOn, onError = failure }: Plan) {
  const app = new (load('hono').Hono)();
  const answer = (c, done) => (done.redirect ? c.redirect(done.redirect) : c.json(done.json));
  const step = (act: Act) => (c, next) => {
    const done = act(c.req.path);
    if (done === 'next') return next();
    return 'redirect' in done ? c.redirect(done.redirect) : c.json(done.json);
  };
  app.use(step(use));
  for (const { route, tool, guard, handle } of routes) {
    const middleware = [tool && forHono.tool(tool), guard && step(guard)].filter(Boolean);
    app.on(...route.split(' '), ...middleware, step(handle));
  }
  app.onError((error, c) => answer(c, onError(error)));
  return forHono.createAdapter(app);
}

export async function nestApp(load, platform, { routes, use = passOn, onError = failure }: Plan, prepare?) {
  const nest = load('@nestjs/common');
  const answer = (res, done) => answerOnNode(res.hijack?.().raw ?? res, done);
  const controllers = routes.map(({ route, tool, guard = passOn, handle }) => {
    const [method, path] = route.split(' ');
    const canActivate = (context) => {
      const done = guard(context.getArgByIndex(0).url);
      if (done === 'next') return true;
      answer(context.getArgByIndex(1), done);
      return new Promise(() => {});
    };
    const decorators = [nest.RequestMapping({ path, method: nest.RequestMethod[method] })];

    @nest.Controller()
    class PlannedController {
      @nest.applyDecorators(
        ...decorators,
        nest.UseGuards({ canActivate }),
        ...(tool ? [forNest.Tool(tool)] : []),
      )
      handle(@nest.Req() req, @nest.Res() res, @nest.Next() next) {
        const done = handle(req.url);
        if (done !== 'next') answer(res, done);
        else if (platform === 'express') next();
        else res.callNotFound();
      }
    }
    return PlannedController;
  });

  @nest.Module({ controllers })
  class AppModule {
    configure(consumer) {
      consumer.apply(nodeStep(use)).forRoutes(...controllers);
    }
  }

  const { ExpressAdapter, FastifyAdapter } = load(`@nestjs/platform-${platform}`);
  const adapter = new (ExpressAdapter ?? FastifyAdapter)();
  const app = await load('@nestjs/core').NestFactory.create(AppModule, adapter, { logger: false });
  app.useGlobalFilters({ catch: (error, host) => answer(host.switchToHttp().getResponse(), onError(error)) });
  prepare?.(adapter.getInstance());
  return forNest.createAdapter(app);
}

export const FRAMEWORKS: { name: string; build(plan: Plan): AppAdapter | Promise<AppAdapter> }[] = [
  { name: 'Express 4', build: (plan) => expressApp(previous, plan) },
  { name: 'Express 5', build: (plan) => expressApp(current, plan) },
  { name: 'Nest 11 on Express', build: (plan) => nestApp(previous, 'express', plan) },
  { name: 'Nest 11 on Fastify', build: (plan) => nestApp(previous, 'fastify', plan) },
  { name: 'Nest 12 on Express', build: (plan) => nestApp(current, 'express', plan) },
  { name: 'Nest 12 on Fastify', build: (plan) => nestApp(current, 'fastify', plan) },
  { name: 'Hono 4', build: (plan) => honoApp(previous, plan) },
  { name: 'Hono 5', build: (plan) => honoApp(current, plan) },
];

/** The options are those of the scan and of the executor. */
export function executorFor(adapter: AppAdapter, options = {}): Executor {
  return new Executor(new Registry(scanApp(adapter, options).modules), { logger: SILENT, ...options });
}

/** Sends a request as a client would, with nothing to watch it. */
export async function sendUnwatched(adapter: AppAdapter, method: string, url: string) {
  const request = { method, url, headers: { host: 'localhost' }, body: undefined, context: createContext() };
  const { status, body } = await adapter.dispatch(request);
  const chunks = [];
  for await (const chunk of body) chunks.push(chunk);
  return { status, text: Buffer.concat(chunks).toString() };
}
