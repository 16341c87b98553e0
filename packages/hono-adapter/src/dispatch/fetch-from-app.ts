import type { AppRequest } from '@x/scanner';
import type { HonoApp } from '../hono-app';
import { envFor, markCall, type NodeBindings } from './bindings';
import { watchMatches } from './watch-matches';

/** Runs a request through the app. The app sees it as aborted once `left` is, which follows the call's signal. */
export async function fetchFromApp(
  app: HonoApp,
  { method, url, headers, body, context, watch }: AppRequest,
  left: AbortController,
  node?: () => NodeBindings,
): Promise<Response> {
  context.signal.throwIfAborted();
  context.signal.addEventListener('abort', () => left.abort(context.signal.reason));
  const target = new URL(`${context.request?.secure ? 'https' : 'http'}://localhost${url}`);
  // Set apart, so that no Host header can change the path.
  target.host = headers.host ?? target.host;

  // Node holds a request's signal until the request is collected, so that signal must not lead back to it.
  const seen = new AbortController();
  const request = markCall(new Request(target, { method, headers, body, signal: seen.signal }), context);
  // A request follows its signal only until it is collected, and a handler may keep just `request.signal`.
  left.signal.addEventListener('abort', () => {
    seen.abort(left.signal.reason);
    return request;
  });

  const env = envFor(context, node);
  if (watch) watchMatches(app, request, env, watch);
  const answer: unknown = await app.fetch(request, env, context.request?.platform?.executionContext);
  if (isResponse(answer)) return answer;
  throw new TypeError(`${method} ${target.pathname} returned something other than a Response.`);
}

// Not instanceof: @hono/node-server replaces the global class.
function isResponse(value: unknown): value is Response {
  return typeof value === 'object' && value !== null && 'status' in value && 'headers' in value;
}
