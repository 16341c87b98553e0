import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { dispatchToNode, type AppRequest, type AppResponse } from '@x/scanner';
import type { HonoApp } from '../hono-app';
import { appResponseOf } from './app-response-of';
import type { NodeBindings } from './bindings';
import { fetchFromApp } from './fetch-from-app';

/** Carried by `RESPONSE_ALREADY_SENT`, which a handler returns after writing to `c.env.outgoing` itself. */
const ALREADY_SENT = 'x-hono-already-sent';

/**
 * Does what @hono/node-server does, without the network: the call has its own `incoming` and `outgoing`.
 * Few routes use those, so they are made when first asked for, and only then does the answer pass through them.
 */
export function dispatchOnNode(app: HonoApp, request: AppRequest): Promise<AppResponse> {
  return new Promise((resolve, reject) => {
    const left = new AbortController();
    let node: NodeBindings | undefined;
    let hasEnded = false;
    const end = (): void => {
      hasEnded = true;
      node?.outgoing.end();
    };
    const connect = (): NodeBindings => {
      node = nodeBindingsFor(request, left, (answer) => void answer.then(resolve, reject));
      if (hasEnded) end();
      return node;
    };

    fetchFromApp(app, request, left, () => node ?? connect())
      .then(async (response) => {
        if (!node) resolve(appResponseOf(response, left, end));
        else if (!response.headers.has(ALREADY_SENT)) await send(response, node.outgoing);
      })
      .catch((thrown: unknown) => {
        if (node?.outgoing.writableEnded) return;
        // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- passed on as it was thrown
        reject(thrown);
        left.abort();
      });
  });
}

/** The connection closes when `left` aborts, and `left` aborts when it closes without an answer. */
function nodeBindingsFor(
  request: AppRequest,
  left: AbortController,
  onAnswer: (answer: Promise<AppResponse>) => void,
): NodeBindings {
  const { context } = request;
  const { signal } = left;
  // An app may ask after the call was stopped, when nothing can be sent under the call's own signal.
  const sent = signal.aborted
    ? { ...request, context: { ...context, signal: new AbortController().signal } }
    : request;
  let node = undefined as NodeBindings | undefined;
  onAnswer(dispatchToNode((incoming, outgoing) => void (node = { incoming, outgoing }), sent));
  if (!node) throw new Error("Node's HTTP server refuses the request.");

  const { outgoing } = node;
  outgoing.once('close', () => outgoing.writableFinished || left.abort());
  if (signal.aborted) outgoing.destroy();
  else signal.addEventListener('abort', () => outgoing.destroy());
  return node;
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
