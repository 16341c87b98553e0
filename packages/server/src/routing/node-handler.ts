import type { IncomingMessage, ServerResponse } from 'node:http';
import type { TLSSocket } from 'node:tls';
import type { CallerRequest } from '@x/core';
import { Departure } from '../http/departure';
import { pathnameOf, statesLength, type Incoming, type Reply } from '../http/exchange';
import { linger, mustLinger } from '../http/linger';
import { Refusal } from '../http/refusal';
import type { Router } from './router';
import { spareHostSession } from './spare-host-session';
import { verifiedCertificate } from './verified-certificate';

/** A Node request listener, and Connect middleware. A path that is not its own goes to `next`, or is a 404. */
export type NodeHandler = (req: IncomingMessage, res: ServerResponse, next?: () => void) => void;

type HostRequest = IncomingMessage & { originalUrl?: string; body?: unknown };

/** `hostRequest` is the framework's request, where that is not Node's own. */
export function nodeHandler(router: Router, hostRequest?: unknown): NodeHandler {
  return (req: HostRequest, res, next) => {
    const { url = '/', originalUrl = url } = req;
    // Inside a mounted sub-app, only `url` is free of the mount's prefix.
    const route = router.find(pathnameOf(originalUrl)) ?? router.find(pathnameOf(url));
    if (!route && next) {
      next();
      return;
    }

    spareHostSession(req);
    const departure = new Departure();
    if (res.destroyed) departure.announce();
    res.on('close', () => res.writableEnded || departure.announce());
    const replied = route
      ? router.answer(route, incomingOf(req, originalUrl, departure, hostRequest ?? req))
      : Promise.resolve(new Refusal(404, 'There is nothing at this path.').toReply());
    replied.then((reply) => write(reply, req, res)).catch(() => res.destroy());
  };
}

function incomingOf(req: HostRequest, target: string, departure: Departure, hostRequest: unknown): Incoming {
  const caller = callerOf(req);
  return {
    method: req.method ?? 'GET',
    target,
    caller,
    hostRequest,
    certificate: () => verifiedCertificate(req.socket),
    departure,
    body() {
      // `req.body` alone proves nothing: Express 4 sets it to {} without reading.
      if (req.readableDidRead || req.readableEnded) return { parsed: req.body };
      if (statesLength(caller.headers)) return wholeBody(req);
      return req.iterator({ destroyOnReturn: false }) as AsyncIterable<Uint8Array>;
    },
  };
}

function wholeBody(req: IncomingMessage): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    const chunks: Uint8Array[] = [];
    const failIfCutOff = (): void => {
      if (!req.readableEnded) reject(new Error('The client left before the end of its request.'));
    };
    if (req.destroyed) failIfCutOff();
    req
      .on('data', (chunk: Uint8Array | string) =>
        chunks.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk),
      )
      .on('end', () => resolve(Buffer.concat(chunks)))
      .on('error', reject)
      .on('close', failIfCutOff)
      .resume();
  });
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
  if (typeof body === 'object') return writeStream(body, res);
  if (!body || !mustLinger(status, req.headers.connection) || req.complete) return void res.end(body);
  res.setHeader('content-length', Buffer.byteLength(body));
  res.write(body);
  await linger(new Promise((resume) => req.once('end', resume).once('close', resume)));
  res.end();
}

/** Takes no more from the stream than the client does, so that the stream knows how far behind that is. */
async function writeStream(body: ReadableStream<Uint8Array>, res: ServerResponse): Promise<void> {
  const reader = body.getReader();
  let resume: (() => void) | undefined;
  res.on('drain', () => resume?.());
  res.once('close', () => {
    reader.cancel().catch(() => undefined);
    resume?.();
  });
  reader.closed.catch(() => res.destroy());
  for (let step = await reader.read(); !step.done; step = await reader.read()) {
    // A host's wrapper of `write` may return nothing.
    const hasRoom: unknown = res.write(step.value);
    if (hasRoom === false && !res.destroyed) await new Promise<void>((wake) => (resume = wake));
  }
  res.end();
}
