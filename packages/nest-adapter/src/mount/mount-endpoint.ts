import type { IncomingMessage } from 'node:http';
import { isToolCall } from '@x/scanner';
import type { Endpoint } from '@x/server';
import type { HttpAdapter } from '../app/container';
import { platformOf } from '../app/platform-of';
import type { Stage } from '../app/private-app-fields';
import { insertExpressLayer } from './insert-express-layer';
import { mountOnFastify } from './mount-on-fastify';

/**
 * Puts an endpoint on the platform, where no prefix or version applies: behind the app's middleware and in
 * front of its controllers. It closes with the app.
 */
export function mountEndpoint(endpoint: Endpoint, httpAdapter: HttpAdapter, stage: Stage): void {
  const { name, app } = platformOf(httpAdapter);
  const claims = (req: IncomingMessage): boolean =>
    endpoint.handles(req.method ?? '', req.url?.split('?', 1)[0] ?? '') && !isToolCall(req);
  const mount = (): void => {
    if (name === 'fastify') {
      mountOnFastify(app, endpoint, claims);
    } else {
      app.use((req, res, next) => (claims(req) ? endpoint.handler(req, res) : next()));
      if (stage !== 'created') insertExpressLayer(app.router.stack, stage);
    }
  };

  if (stage === 'created') {
    // Nest calls this when all of the user's middleware is in place, and none of its own.
    const init = httpAdapter.init?.bind(httpAdapter);
    httpAdapter.init = async () => {
      await init?.();
      mount();
    };
  } else {
    mount();
  }

  // Closing the server waits for every connection, and so for ever for a client's open stream.
  const close = httpAdapter.close.bind(httpAdapter);
  httpAdapter.close = async () => {
    await endpoint.close();
    return close();
  };
}
