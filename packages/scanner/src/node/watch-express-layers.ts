// Express tells nobody which function it is about to run, and a router that a closure holds can't be reached
// beforehand. So the private methods by which every layer runs its function are wrapped, at the first call.
// For any request but a call's, a wrapper only looks it up, and goes on as before.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AppFunction, CallWatch } from '../adapter';
import { callsNext } from '../calls-next';
import { markerOf } from '../tool-marker';

const WATCHED = Symbol('x-scan.watched');

type Next = (signal?: unknown) => unknown;
type Request = IncomingMessage & { baseUrl?: string; [WATCHED]?: WatchedRequest };
type RunLayer = (this: Layer, req: Request, res: ServerResponse, next: Next) => unknown;
type RunOnError = (this: Layer, error: unknown, req: Request, res: ServerResponse, next: Next) => unknown;

/** Express 4 has the first of each pair, and Express 5 the second. */
type LayerMethods = Partial<
  Record<'handle_request' | 'handleRequest', RunLayer> & Record<'handle_error' | 'handleError', RunOnError>
>;

interface Layer {
  handle: (...parameters: unknown[]) => unknown;
  route?: LayerRoute;
}

interface LayerRoute {
  path: unknown;
  stack: (Layer & { method?: string })[];
}

interface ExpressApp {
  _router?: { stack: Layer[] };
  router: { stack: Layer[] };
}

const wrapped = new WeakSet<object>();

// Missing a property of an Express request costs more than missing here. An app may replace either key.
const watchedRequests = new WeakMap<IncomingMessage | ServerResponse, WatchedRequest>();

// The router sets `route` before it runs one, which also shows the layers of another copy of Express.
const ROUTE = {
  configurable: true,
  enumerable: true,
  get(this: Request) {
    return this[WATCHED]?.route;
  },
  set(this: Request, route: LayerRoute | undefined) {
    if (this[WATCHED]) this[WATCHED].route = route;
    wrapLayers((route as Partial<LayerRoute> | undefined)?.stack?.[0]);
  },
};

/** Reports to a watch each function that an Express app runs for a request. `fail` ends the call. */
export function watchExpressLayers(
  app: object,
  req: Request,
  res: ServerResponse,
  watch: CallWatch,
  fail: (rejection: unknown) => void,
): void {
  const { stack = [] } = (app as ExpressApp)['lazyrouter' in app ? '_router' : 'router'] ?? {};
  wrapLayers(stack[0]);
  req[WATCHED] = new WatchedRequest(watch, res, fail);
  watchedRequests.set(req, req[WATCHED]).set(res, req[WATCHED]);
  Object.defineProperty(req, 'route', ROUTE);
}

function wrapLayers(sample: Layer | undefined): void {
  const prototype = sample && (Object.getPrototypeOf(sample) as LayerMethods);
  if (!prototype || wrapped.has(prototype)) return;
  wrapped.add(prototype);
  const isClassic = 'handle_request' in prototype;
  if (!isClassic && !('handleRequest' in prototype)) return;
  const [forRequest, forError] = isClassic
    ? (['handle_request', 'handle_error'] as const)
    : (['handleRequest', 'handleError'] as const);
  const { [forRequest]: run, [forError]: runOnError } = prototype as Required<LayerMethods>;
  prototype[forRequest] = function (req, res, next) {
    const watched = watchedRequests.get(req) ?? watchedRequests.get(res);
    // A route's layer only leads to those of its functions, and an error handler is passed over.
    if (!watched || this.route || this.handle.length > 3) return run.call(this, req, res, next);
    const passOn = watched.enter(this, req, next);
    return passOn && run.call(isClassic ? watched.catching(this) : this, req, res, passOn);
  };
  prototype[forError] = function (error, req, res, next) {
    const watched = watchedRequests.get(req) ?? watchedRequests.get(res);
    watched?.report(error);
    const layer = watched && isClassic && this.handle.length === 4 ? watched.catching(this) : this;
    return runOnError.call(layer, error, req, res, next);
  };
}

class WatchedRequest {
  route: LayerRoute | undefined;
  /** The call's own handler has the request, so a router that it hands it to is part of that handler. */
  #isInHandler = false;
  #isPastMarker = false;
  #lastError: unknown;

  constructor(
    private readonly watch: CallWatch,
    private readonly res: ServerResponse,
    private readonly fail: (rejection: unknown) => void,
  ) {}

  /** Gives the `next` with which to run a layer, or ends the request where the layer must not run. */
  enter(layer: Layer, req: Request, next: Next): Next | undefined {
    const verdict = this.watch.enter(layer, req.method ?? '', wholePath(req));
    if (verdict === 'barred' || (verdict === 'unlisted' && !this.#allowsUnlisted(layer))) {
      if (!this.res.headersSent) this.watch.stopped();
      if (!this.res.writableEnded) this.res.destroy();
      return undefined;
    }
    if (verdict !== 'handler') return next;
    this.#isInHandler = true;
    return (signal) => {
      this.#isInHandler = false;
      return next(signal);
    };
  }

  /** An error that no error handler gets is answered by Express, with a status that shows it. */
  report(error: unknown): void {
    this.#lastError = error;
    if (!this.res.headersSent) this.watch.threw(error);
  }

  /** Express 4 drops what a function returns, so a rejection would leave the request unanswered for good. */
  catching(layer: Layer): Layer {
    const { handle } = layer;
    const follow = (returned: unknown): unknown => {
      // Asked a little later, since a library may hand the rejection to the error handlers.
      if (returned instanceof Promise)
        returned.catch((rejection: unknown) => setImmediate(failIfLost, rejection));
      return returned;
    };
    const failIfLost = (rejection: unknown): void => {
      if (rejection !== this.#lastError) this.fail(rejection);
    };
    // Express tells the two kinds by the number of their parameters.
    const followed: Layer['handle'] =
      handle.length === 4
        ? (error, req, res, next) => follow(handle(error, req, res, next))
        : (req, res, next) => follow(handle(req, res, next));
    return { ...layer, handle: followed };
  }

  /** What is not listed is no tool, as in a router behind a wrapper. So only middleware may run. */
  #allowsUnlisted(layer: Layer): boolean {
    const { route } = this;
    if (route?.stack.includes(layer)) {
      const functions = route.stack.map(({ handle }): AppFunction => handle);
      if (isGated(functions) || this.#isPastMarker) return false;
      // `app.all()` adds its functions once for each method, TRACE among them.
      const isForAll = route.stack.some(({ method }) => method === undefined || method === 'trace');
      const isBroad = isForAll || String(route.path).includes('*');
      return this.#isInHandler || (isBroad && callsNext(functions.at(-1) ?? layer.handle, 2));
    }
    if (isGated([layer.handle])) return (this.#isPastMarker = true);
    return !this.#isPastMarker && (this.#isInHandler || layer.handle.length !== 2);
  }
}

function isGated(functions: readonly AppFunction[]): boolean {
  const { hidden, requiresApproval } = markerOf(functions) ?? {};
  return Boolean(hidden) || Boolean(requiresApproval);
}

function wholePath({ baseUrl = '', url = '' }: Request): string {
  const end = url.indexOf('?');
  const path = end < 0 ? url : url.slice(0, end);
  return baseUrl && path === '/' ? baseUrl : baseUrl + path;
}
