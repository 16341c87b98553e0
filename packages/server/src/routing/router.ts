import { ModuleError } from '@x/core';
import { Gate } from '../auth/gate';
import type { ProtectedResource } from '../auth/protected-resource';
import { jsonReply, type Incoming, type Reply, type Route } from '../http/exchange';
import { Refusal } from '../http/refusal';
import { routeFinder, type FindRoute } from '../http/route-finder';
import type { Service } from '../mcp/service';
import type { HttpOptions } from '../options/server-options';
import { INTERNAL_ERROR, RpcError } from '../protocol/rpc-error';
import { SiteGuard } from './site-guard';

/** The one way in over HTTP: every route is behind its checks, and takes part in its shutdown. */
export class Router {
  readonly find: FindRoute;
  readonly #guard: SiteGuard;
  readonly #gate: Gate;
  readonly #paths = new Map<Route, string>();
  #closed: Promise<void> | undefined;

  constructor(
    private readonly service: Service,
    private readonly routes: ReadonlyMap<string, Route>,
    resource: ProtectedResource,
    options: HttpOptions,
  ) {
    this.find = routeFinder(routes);
    this.#guard = new SiteGuard(options);
    this.#gate = new Gate(options, resource, service.logger);
    // A route that answers several paths is known by none, so exempting one cannot open the others.
    for (const [path, route] of routes) this.#paths.set(route, this.#paths.has(route) ? '' : path);
  }

  /** Never rejects. */
  async answer(route: Route, incoming: Incoming): Promise<Reply> {
    let reply: Reply;
    this.service.inFlight.enter();
    try {
      if (!route.open) this.#guard.check(incoming.caller);
      if (this.#closed) throw new Refusal(503, 'The server is shutting down.', { 'retry-after': '1' });
      reply = await (incoming.method === 'OPTIONS' ? preflight(incoming) : this.#pass(route, incoming));
    } catch (error) {
      reply = this.#failure(error, incoming);
    } finally {
      this.service.inFlight.leave();
    }
    const { origin } = incoming.caller.headers;
    if (origin !== undefined && this.#guard.listsOrigin(origin)) {
      reply.headers['access-control-allow-origin'] = origin;
      reply.headers['access-control-expose-headers'] = 'mcp-session-id, www-authenticate';
      reply.headers.vary = 'origin';
    }
    return reply;
  }

  /** Refuses new requests, lets running calls finish, and then ends the open streams. */
  close(): Promise<void> {
    return (this.#closed ??= this.service.drain().then(async () => {
      for (const route of this.routes.values()) await route.close?.();
    }));
  }

  async #pass(route: Route, incoming: Incoming): Promise<Reply> {
    if (route.anonymous) return route.answer(incoming);
    const admitted = await this.#gate.admit(incoming, this.#paths.get(route) ?? '');
    // A client that left while it was being checked would never end the stream that a route opens for it.
    incoming.departure.throwIfHappened();
    return route.answer(admitted);
  }

  #failure(error: unknown, { departure, caller }: Incoming): Reply {
    const revision = caller.headers['mcp-protocol-version'];
    if (error instanceof Refusal) {
      if (error.status === 401) {
        const refusal = new ModuleError('UNAUTHENTICATED', error.message, { details: { http_status: 401 } });
        this.service.executor.recordRefusal(refusal, { request: caller });
      }
      if (error.cause) this.service.logger.error({ err: error.cause }, error.message);
      return error.toReply(revision);
    }
    if (error instanceof RpcError) return jsonReply(400, error.toResponse(null, revision));
    if (!departure.happened) this.service.logger.error({ err: error }, 'A request could not be answered.');
    const failure = new RpcError(INTERNAL_ERROR, "The request failed. The server's log has the cause.");
    return jsonReply(500, failure.toResponse(null, revision));
  }
}

function preflight({ caller }: Incoming): Reply {
  const headers = {
    'access-control-allow-methods': 'GET, POST, DELETE',
    'access-control-allow-headers': caller.headers['access-control-request-headers'] ?? '',
  };
  return { status: 204, headers };
}
