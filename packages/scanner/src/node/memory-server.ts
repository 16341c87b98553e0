import { createServer, IncomingMessage, ServerResponse, type Server } from 'node:http';
import type { MemorySocket } from './memory-socket';
import { makePinnable } from './pin-method';

export type Listener = (req: IncomingMessage, res: ServerResponse) => unknown;

const servers = new WeakMap<object, Server>();

/**
 * A server that never listens. It is there so that apps get requests and responses from Node's own HTTP code.
 *
 * Express gives each of them a prototype of the app's, and V8 is several times slower with an object whose
 * prototype was changed. So they are born with that prototype, which leaves Express nothing to change.
 */
export function memoryServerFor(listener: Listener): Server {
  const requestPrototype = isExpress(listener) ? listener.request : IncomingMessage.prototype;
  let server = servers.get(requestPrototype);
  if (!server) {
    const options = {
      requireHostHeader: false,
      IncomingMessage: withPrototype(IncomingMessage, requestPrototype, makePinnable),
      ServerResponse: isExpress(listener) ? withPrototype(ServerResponse, listener.response) : ServerResponse,
    };
    server = createServer(options, (req, res) =>
      (req.socket as unknown as MemorySocket).onRequest?.(req, res),
    );
    servers.set(requestPrototype, server);
  }
  return server;
}

export function isExpress(
  listener: Listener & { request?: unknown; response?: unknown },
): listener is Listener & { request: IncomingMessage; response: ServerResponse } {
  return listener.request instanceof IncomingMessage && listener.response instanceof ServerResponse;
}

/** A class would not do: its prototype can't be an object that exists already. */
function withPrototype<Instance, Base>(
  base: Base,
  prototype: Instance,
  prepare?: (made: Instance) => void,
): Base {
  function Derived(this: Instance, first: unknown, second: unknown): void {
    prepare?.(this);
    (base as typeof Derived).call(this, first, second);
  }
  Derived.prototype = prototype;
  return Derived as Base;
}
