// `app.all('/mcp', guard)` does not reach the paths below `/mcp`, which offer the same tools. Express has no
// public way to run a route for another path than its own, so the route's private `dispatch` is called.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { isErrorHandler, type Layer, type LayerRoute } from '../layers/layer';
import { measureLayer } from '../layers/private-matchers';
import { unwrapHandle } from '../layers/unwrap-handle';
import { roleOf } from '../source/role-of';

type Done = (error?: unknown) => void;
type Dispatching = LayerRoute & { dispatch: (req: IncomingMessage, res: ServerResponse, done: Done) => void };

/** The routes that guard the MCP path, and that a request for `path` has not met. */
export function routeGuardsOf(layers: readonly Layer[], mcpPath: string, path: string): LayerRoute[] {
  if (!path.startsWith(`${mcpPath}/`)) return [];
  return layers
    .filter((layer) => layer.route && measureLayer(layer, mcpPath) !== undefined)
    .filter((layer) => measureLayer(layer, path) === undefined)
    .flatMap(({ route }) => (route && !route.stack.some(answers) ? [route] : []));
}

/** Runs them in turn. `done` is not called where one of them answers. */
export function runRouteGuards(
  [route, ...others]: readonly LayerRoute[],
  req: IncomingMessage,
  res: ServerResponse,
  done: Done,
): void {
  if (!route) return done();
  (route as Dispatching).dispatch(req, res, (error) =>
    error ? done(error) : runRouteGuards(others, req, res, done),
  );
}

function answers(layer: Layer): boolean {
  return !isErrorHandler(layer) && roleOf(unwrapHandle(layer)) === 'answers';
}
