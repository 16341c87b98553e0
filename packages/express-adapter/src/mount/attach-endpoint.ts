import type { IncomingMessage, ServerResponse } from 'node:http';
import { isToolCall, type ScanWarning } from '@x/scanner';
import type { Endpoint } from '@x/server';
import type { ExpressApp } from '../express-app';
import { ClosureRouters } from '../layers/closure-routers';
import { peekAtRouter } from '../layers/peek-at-router';
import { RevisionCounter } from '../routes/revision-counter';
import { findWay, type Way } from './find-way';
import { interceptHandle } from './intercept-handle';
import { routeGuardsOf, runRouteGuards } from './run-route-guards';
import { steerRequest } from './steer-request';

const MOVE_UP = 'Call mountMcp(app) above it, or give the endpoint another path.';

/**
 * Serves the endpoint behind all that the app has now, like any middleware. Its requests skip only the
 * catch-alls that no request can get past, so every guard runs, wherever it stands among those.
 */
export function attachEndpoint(
  app: ExpressApp,
  endpoint: Endpoint,
  onWarning: (warning: ScanWarning) => void,
): void {
  const nested = new ClosureRouters();
  const warn = onceEach(onWarning);
  const arrived = new WeakSet<IncomingMessage>();
  const [mainPath = '/'] = endpoint.paths;
  const elsewhere = mainPath.replace(/[^/]*$/, 'xscanelsewhere');

  const isOurs = (req: IncomingMessage): boolean =>
    endpoint.handles(req.method ?? '', pathOf(req)) && !isToolCall(req);

  function mcpEndpoint(req: IncomingMessage, res: ServerResponse, next: (error?: unknown) => void): void {
    if (!isOurs(req)) return next();
    runRouteGuards(routeGuardsOf(earlierLayers, mainPath, pathOf(req)), req, res, (error) => {
      if (error) return next(error);
      arrived.add(req);
      endpoint.handler(req, res, next);
    });
  }

  // An app that has no router yet has no middleware to run first, and must not be given one early.
  const router = peekAtRouter(app);
  const earlierLayers = [...(router?.stack ?? [])];
  if (router) app.use(mcpEndpoint as never);
  const ownLayer = router?.stack.at(-1);

  const wayFor = (method: string, path: string): Way => {
    const stack = peekAtRouter(app)?.stack ?? [];
    const way = findWay(stack, ownLayer ? stack.indexOf(ownLayer) : -1, { method, path, elsewhere }, nested);
    if (way.missesGuard) {
      warn(`Middleware for ${mainPath} was added after mountMcp(app), so it does not run. Move it above.`);
    }
    if (way.meetsRefusal) warn(`A catch-all that denies access stands before ${mainPath}. ${MOVE_UP}`);
    return way;
  };

  // Nearly every request is a POST to the main path, so that way is kept until the app changes.
  const revisions = new RevisionCounter(nested);
  let usual: { revision: number; way: Way } | undefined;
  const usualWay = (): Way => {
    const revision = revisions.read(peekAtRouter(app));
    if (usual?.revision !== revision) usual = { revision, way: wayFor('POST', mainPath) };
    return usual.way;
  };

  interceptHandle(app, (req, res) => {
    if (!isOurs(req)) return false;
    const [method = '', path] = [req.method, pathOf(req)];
    const way = method === 'POST' && path === mainPath ? usualWay() : wayFor(method, path);
    if (!ownLayer) {
      endpoint.handler(req, res);
      return true;
    }
    steerRequest(req, way, (next) => mcpEndpoint(req, res, next));
    res.on('finish', () => {
      // Other statuses, and answers to a preflight, are guards at work.
      if (!arrived.has(req) && method !== 'OPTIONS' && [200, 404].includes(res.statusCode)) {
        warn(`A handler of the app answered ${method} ${path} in the endpoint's place. ${MOVE_UP}`);
      }
    });
    return false;
  });
}

function pathOf({ url = '' }: IncomingMessage): string {
  const end = url.indexOf('?');
  return end < 0 ? url : url.slice(0, end);
}

function onceEach(onWarning: (warning: ScanWarning) => void): (message: string) => void {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) onWarning({ message });
    said.add(message);
  };
}
