import type { RequestListener } from 'node:http';
import { dispatchToNode, withOwnDocuments, type AppAdapter } from '@x/scanner';
import { assertExpressApp, type ExpressApp } from './express-app';
import { allFunctions } from './layers/all-functions';
import { ClosureRouters } from './layers/closure-routers';
import { peekAtRouter } from './layers/peek-at-router';
import { listRoutes } from './routes/list-routes';
import { RevisionCounter } from './routes/revision-counter';
import { syntaxesOf } from './syntax/syntaxes-of';

/**
 * Lets the scanner list an Express app's routes and send it requests. `scan` and `mountMcp` do this for you.
 *
 * @example
 * const { modules, warnings } = scanApp(createAdapter(app));
 */
export function createAdapter(app: ExpressApp): AppAdapter {
  assertExpressApp(app);
  const nested = new ClosureRouters();
  const revisions = new RevisionCounter(nested);
  return {
    framework: 'express',
    precedence: 'order',
    watchesCalls: true,
    listRoutes(options) {
      const table = listRoutes(peekAtRouter(app), nested, options);
      return options?.withoutFacts ? table : withOwnDocuments(table, allFunctions(peekAtRouter(app), nested));
    },
    revision: () => revisions.read(peekAtRouter(app)),
    syntaxesOf: (route) => syntaxesOf(route, app, nested),
    dispatch: (request) => dispatchToNode(app as ExpressApp & RequestListener, request),
  };
}
