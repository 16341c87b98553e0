// Every request enters an app through its private `handle`, also under a parent app. It is the only place
// ahead of all layers, and the only one that can be had without making the router, which fixes settings.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ExpressApp } from '../express-app';

type Handle = (req: IncomingMessage, res: ServerResponse, done?: () => void) => unknown;

/** Shows each request to `takes` first. The app gets those for which it returns false. */
export function interceptHandle(
  app: ExpressApp,
  takes: (req: IncomingMessage, res: ServerResponse) => boolean,
): void {
  const host = app as ExpressApp & { handle: Handle };
  const { handle } = host;
  host.handle = function (req, res, done) {
    return takes(req, res) ? undefined : handle.call(this, req, res, done);
  };
}
