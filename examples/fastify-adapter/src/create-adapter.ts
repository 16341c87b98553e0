import { dispatchToNode, type AppAdapter } from '@x/scanner';
import type { FastifyInstance } from 'fastify';
import { listRoutes } from './list-routes';
import { registrationsOf } from './registrations-of';

/** How to list a Fastify app's routes, and how to send it a request. */
export function createAdapter(app: FastifyInstance): AppAdapter {
  const registrations = registrationsOf(app);
  return {
    framework: 'fastify',
    precedence: 'specificity',
    listRoutes: () => ({ routes: listRoutes(registrations) }),
    revision: () => registrations.length,
    async dispatch(request) {
      await app.ready();
      return dispatchToNode((req, res) => app.routing(req, res), request);
    },
  };
}
