import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { dispatchToNode, type AppRequest, type AppResponse } from '@x/scanner';
import type { HonoApp } from '../hono-app';
import { fetchFromApp } from './fetch-from-app';

/** Carried by `RESPONSE_ALREADY_SENT`, which a handler returns after writing to `c.env.outgoing` itself. */
const ALREADY_SENT = 'x-hono-already-sent';

/** Does what @hono/node-server does, without the network: the call has its own `incoming` and `outgoing`. */
export function dispatchOnNode(app: HonoApp, request: AppRequest): Promise<AppResponse> {
  return dispatchToNode(async (incoming, outgoing) => {
    const left = new AbortController();
    outgoing.once('close', () => {
      if (!outgoing.writableFinished) left.abort();
    });
    const response = await fetchFromApp(app, request, { left: left.signal, node: { incoming, outgoing } });
    if (!response.headers.has(ALREADY_SENT)) await send(response, outgoing);
  }, request);
}

async function send({ status, headers, body }: Response, outgoing: ServerResponse): Promise<void> {
  outgoing.statusCode = status;
  for (const [name, value] of headers) {
    outgoing.setHeader(name, name === 'set-cookie' ? headers.getSetCookie() : value);
  }
  if (!body) {
    outgoing.end();
    return;
  }
  outgoing.flushHeaders();
  await pipeline(Readable.fromWeb(body), outgoing);
}
