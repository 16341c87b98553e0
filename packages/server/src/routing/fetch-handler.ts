import type { Socket } from 'node:net';
import type { CallerRequest } from '@x/core';
import { Departure } from '../http/departure';
import { statesLength, type Incoming } from '../http/exchange';
import { linger, mustLinger } from '../http/linger';
import { Refusal } from '../http/refusal';
import type { Router } from './router';
import { verifiedCertificate } from './verified-certificate';

/** What a web `Request` does not say about itself. */
export interface FetchExtra {
  /** The address at the other end of the connection. */
  address?: string;
  /** What the runtime gave along with the request. It reaches modules as `context.request.platform`. */
  platform?: CallerRequest['platform'];
  /** The body, where the host has read it already: parsed, or as text or bytes. */
  parsedBody?: unknown;
  /** What a `contextFactory` is given. The default is the `Request`. */
  hostRequest?: unknown;
  /** What the host has taken off the front of the path, such as `/api`. */
  basePath?: string;
  /** On Node, the connection. Authenticators get the client's certificate from it. */
  socket?: Socket;
}

export type FetchHandler = (request: Request, extra?: FetchExtra) => Promise<Response>;

export function fetchHandler(router: Router): FetchHandler {
  return async (request, extra = {}) => {
    const url = new URL(request.url);
    const route = router.find(url.pathname);
    const { status, headers, body } = route
      ? await router.answer(route, incomingOf(request, url, extra))
      : new Refusal(404, 'There is nothing at this path.').toReply();
    const lingers = typeof body === 'string' && mustLinger(status, request.headers.get('connection'));
    if (!lingers || !request.body || request.body.locked) return new Response(body, { status, headers });
    const bytes = new TextEncoder().encode(body);
    return new Response(heldOpen(bytes, request.body), {
      status,
      headers: { ...headers, 'content-length': `${bytes.length}` },
    });
  };
}

/** Gives the bytes at once, and ends when the rest of the request has been thrown away. */
function heldOpen(bytes: Uint8Array, request: ReadableStream): ReadableStream<Uint8Array> {
  return new ReadableStream({
    start: (controller) => controller.enqueue(bytes),
    async pull(controller) {
      await linger(request.pipeTo(new WritableStream()));
      controller.close();
    },
  });
}

function incomingOf(request: Request, url: URL, extra: FetchExtra): Incoming {
  const { address, platform, parsedBody, socket, hostRequest = request, basePath = '' } = extra;
  const headers: Record<string, string> = { host: url.host };
  for (const [name, value] of request.headers) headers[name] = value;
  return {
    method: request.method,
    target: basePath + url.pathname + url.search,
    hostRequest,
    certificate: () => socket && verifiedCertificate(socket),
    caller: { headers, address, secure: url.protocol === 'https:', platform },
    departure: Departure.toldBy(request.signal),
    body() {
      if (parsedBody !== undefined || request.bodyUsed) return { parsed: parsedBody };
      // On Node, merely asking for `request.body` builds a stream, which costs as much as the rest of a call.
      if (statesLength(headers)) return request.arrayBuffer().then((bytes) => new Uint8Array(bytes));
      return request.body?.values({ preventCancel: true }) ?? { parsed: undefined };
    },
  };
}
