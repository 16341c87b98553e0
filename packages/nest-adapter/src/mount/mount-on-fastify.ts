import type { IncomingMessage } from 'node:http';
import type { Endpoint } from '@x/server';
import type { FastifyApp, FastifyHook } from '../app/platform-of';
import { hookStartedFastify } from './hook-started-fastify';

/** The errors of a Fastify app after `listen()`, and after `ready()` alone. */
const TOO_LATE_FOR_HOOKS = ['FST_ERR_INSTANCE_ALREADY_LISTENING', 'AVV_ERR_ROOT_PLG_BOOTED'];

/**
 * Answers the claimed requests from the last hook before a handler, so that all of the app's hooks have run.
 * Unlike a route, a hook cannot clash with one of the app's, and can let a request go on.
 */
export function mountOnFastify(
  app: FastifyApp,
  endpoint: Endpoint,
  claims: (req: IncomingMessage) => boolean,
): void {
  const answer: FastifyHook = (request, reply, done) => {
    const { raw, body } = request;
    if (!claims(raw)) {
      done();
      return;
    }
    // Fastify holds back what hooks have set, such as CORS headers, until it sends a reply itself.
    for (const [name, value] of Object.entries(reply.getHeaders())) {
      if (value !== undefined) reply.raw.setHeader(name, value);
    }
    reply.hijack();
    endpoint.answer(Object.assign(raw, { body }), reply.raw, request);
  };
  try {
    app.addHook('preHandler', answer);
  } catch (error) {
    if (!TOO_LATE_FOR_HOOKS.includes((error as { code?: string }).code ?? '')) throw error;
    hookStartedFastify(app, answer, claims);
  }
}
