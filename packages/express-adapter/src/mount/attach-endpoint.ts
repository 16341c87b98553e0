import type { IncomingMessage, ServerResponse } from 'node:http';
import { isToolCall, type ScanWarning } from '@x/scanner';
import type { Endpoint } from '@x/server';
import type { ExpressApp } from '../express-app';
import { ClosureRouters } from '../layers/closure-routers';
import { isErrorHandler, type Layer } from '../layers/layer';
import { peekAtRouter } from '../layers/peek-at-router';
import { measureLayer, pathBelow } from '../layers/private-matchers';
import { unwrapHandle } from '../layers/unwrap-handle';
import { roleOf } from '../source/role-of';
import { findCatchAlls, type Probe } from './find-catch-alls';
import { interceptHandle } from './intercept-handle';
import { routeGuardsOf, runRouteGuards } from './run-route-guards';
import { skipLayers } from './skip-layers';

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

  const clearWay = (
    req: IncomingMessage,
    res: ServerResponse,
    probe: Probe,
    earlier: readonly Layer[],
  ): void => {
    const catchAlls = findCatchAlls(earlier, probe, nested);
    const roles = catchAlls.map((layer) => roleOf(unwrapHandle(layer)));
    skipLayers(
      req,
      catchAlls.filter((_layer, index) => roles[index] === 'answers'),
    );
    if (roles.includes('refuses'))
      warn(`A catch-all that denies access stands before ${mainPath}. ${MOVE_UP}`);
    res.once('finish', () => {
      // Other statuses, and answers to a preflight, are guards at work.
      const looksSwallowed = probe.method !== 'OPTIONS' && [200, 404].includes(res.statusCode);
      if (looksSwallowed && !arrived.has(req)) {
        warn(
          `A handler of the app answered ${probe.method} ${probe.path} in the endpoint's place. ${MOVE_UP}`,
        );
      }
    });
  };

  const isLateGuard = (layer: Layer, probe: Probe): boolean =>
    !layer.route &&
    pathBelow(probe.path, measureLayer(layer, probe.path)) !== undefined &&
    measureLayer(layer, elsewhere) === undefined &&
    !isErrorHandler(layer) &&
    !nested.behind(layer).router;

  // An app that has no router yet has no middleware to run first, and must not be given one early.
  const router = peekAtRouter(app);
  const earlierLayers = [...(router?.stack ?? [])];
  if (router) app.use(mcpEndpoint as never);
  const ownLayer = router?.stack.at(-1);

  interceptHandle(app, (req, res) => {
    if (!isOurs(req)) return false;
    const probe = { method: req.method ?? '', path: pathOf(req), elsewhere };
    const stack = peekAtRouter(app)?.stack ?? [];
    const position = ownLayer ? stack.indexOf(ownLayer) : -1;
    if (stack.slice(position + 1).some((layer) => isLateGuard(layer, probe))) {
      warn(`Middleware for ${mainPath} was added after mountMcp(app), so it does not run. Move it above.`);
    }
    if (ownLayer) clearWay(req, res, probe, stack.slice(0, position));
    else endpoint.handler(req, res);
    return !ownLayer;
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
