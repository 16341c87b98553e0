import type { IncomingMessage } from 'node:http';
import { ModuleError } from '@x/core';
import type { FastifyApp, FastifyHook } from '../app/platform-of';

// Once Fastify has started it takes no hook and no route, and to answer in front of it would skip the app's
// hooks, its authentication among them. But a request with no route runs those hooks too, from private lists
// that can still be added to.

type HookLists = Record<'onRequest' | 'preHandler', FastifyHook[] | null>;

/** A method that Fastify knows and Nest never routes. */
const UNROUTED_METHOD = 'M-SEARCH';

/** Adds a last hook for the claimed requests, to a Fastify app that is running. */
export function hookStartedFastify(
  app: FastifyApp,
  hook: FastifyHook,
  claims: (req: IncomingMessage) => boolean,
): void {
  const hooks = notFoundHooks(app);
  hooks.preHandler = [...(hooks.preHandler ?? []), hook];

  // A route such as `/:id` would take the request. It passes the router under another method.
  const realMethods = new WeakMap<IncomingMessage, string>();
  app.server.prependListener('request', (req: IncomingMessage) => {
    const { method = '', url = '' } = req;
    if (!claims(req) || !app.findRoute({ method, url })) return;
    realMethods.set(req, method);
    req.method = UNROUTED_METHOD;
  });
  const restoreMethod: FastifyHook = ({ raw }, _reply, done) => {
    raw.method = realMethods.get(raw) ?? raw.method;
    done();
  };
  hooks.onRequest = [restoreMethod, ...(hooks.onRequest ?? [])];
}

function notFoundHooks(app: FastifyApp): HookLists {
  const key = Object.getOwnPropertySymbols(app).find((each) => each.description === 'fastify.404ContextKey');
  if (key) return Reflect.get(app, key) as HookLists;
  throw new ModuleError(
    'CONFIG_INVALID',
    'On this version of Fastify, call mountMcp(app) before app.listen().',
  );
}
