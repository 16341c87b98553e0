import type { IncomingMessage, ServerResponse } from 'node:http';
import type { TLSSocket } from 'node:tls';
import type { CallerRequest } from '@x/core';
import { pathnameOf, type Incoming, type Reply } from './exchange';
import { Refusal } from './refusal';
import type { Router } from './router';
import { verifiedCertificate } from './verified-certificate';

/** A Node request listener, and Connect middleware. A path that is not its own goes to `next`, or is a 404. */
export type NodeHandler = (req: IncomingMessage, res: ServerResponse, next?: () => void) => void;

type HostRequest = IncomingMessage & { originalUrl?: string; body?: unknown };

export function nodeHandler(router: Router): NodeHandler {
  return (req: HostRequest, res, next) => {
    const { url = '/', originalUrl = url } = req;
    // Inside a mounted sub-app, only `url` is free of the mount's prefix.
    const route = router.find(pathnameOf(originalUrl)) ?? router.find(pathnameOf(url));
    if (!route && next) {
      next();
      return;
    }

    const gone = new AbortController();
    if (res.destroyed) gone.abort();
    res.once('close', () => res.writableEnded || gone.abort());
    const replied = route
      ? router.answer(route, incomingOf(req, originalUrl, gone.signal))
      : Promise.resolve(new Refusal(404, 'There is nothing at this path.').toReply());
    replied.then((reply) => write(reply, req, res)).catch(() => res.destroy());
  };
}

function incomingOf(req: HostRequest, target: string, signal: AbortSignal): Incoming {
  return {
    method: req.method ?? 'GET',
    target,
    caller: callerOf(req),
    hostRequest: req,
    certificate: () => verifiedCertificate(req.socket),
    signal,
    // `req.body` alone proves nothing: Express 4 sets it to {} without reading.
    body: () =>
      req.readableDidRead || req.readableEnded
        ? { parsed: req.body }
        : (req.iterator({ destroyOnReturn: false }) as AsyncIterable<Uint8Array>),
  };
}

function callerOf({ headers: given, socket }: IncomingMessage): CallerRequest {
  const headers: Record<string, string | undefined> = {};
  for (const [name, value] of Object.entries(given)) {
    if (!name.startsWith(':')) headers[name] = Array.isArray(value) ? value.join(', ') : value;
  }
  headers.host ??= given[':authority']?.toString();
  return {
    headers,
    address: socket.remoteAddress,
    secure: (socket as Partial<TLSSocket>).encrypted === true,
  };
}

async function write(
  { status, headers, body }: Reply,
  req: IncomingMessage,
  res: ServerResponse,
): Promise<void> {
  // What is left of a refused body has to be read, or a client that is still sending never sees the answer.
  req.resume();
  // The host may have answered already, as a timeout middleware does.
  if (res.destroyed || res.headersSent) return typeof body === 'object' ? body.cancel() : undefined;
  res.statusCode = status;
  for (const [name, value] of Object.entries(headers)) res.setHeader(name, value);
  if (typeof body !== 'object') return void res.end(body);

  const reader = body.getReader();
  res.once('close', () => void reader.cancel().catch(() => undefined));
  for (let step = await reader.read(); !step.done; step = await reader.read()) res.write(step.value);
  res.end();
}
