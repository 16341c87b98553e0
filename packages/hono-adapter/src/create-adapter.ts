import type { AppAdapter } from '@x/scanner';
import { incomingOf } from './dispatch/bindings';
import { dispatchOnNode } from './dispatch/dispatch-on-node';
import { dispatchOnWorker } from './dispatch/dispatch-on-worker';
import { assertHonoApp, type HonoApp } from './hono-app';
import { listRoutes } from './routes/list-routes';

/**
 * How to list a Hono app's routes and send it requests, for use with `@x/scanner`.
 *
 * @example
 * const { modules, warnings } = scanApp(createAdapter(app));
 */
export function createAdapter(app: HonoApp): AppAdapter {
  assertHonoApp(app);
  return {
    framework: 'hono',
    precedence: 'order',
    watchesCalls: true,
    listRoutes: (options) => listRoutes(app, options),
    revision: () => app.routes.length,
    dispatch(request) {
      const env = request.context.request?.platform?.env;
      return env && !incomingOf(env) ? dispatchOnWorker(app, request) : dispatchOnNode(app, request);
    },
  };
}
