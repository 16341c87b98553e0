import type { Endpoint } from '@x/server';
import { callerOf } from '../context-of';
import { callOf, incomingOf } from '../dispatch/bindings';
import type { HonoApp, HonoContext, Next, RouteEntry } from '../hono-app';
import { privateBasePath } from '../private-base-path';
import { roleOf, type Role } from '../routes/role-of';
import { unwrapComposedHandler } from '../routes/unwrap-composed-handler';
import { interceptMatch, type Match } from './intercept-match';

type Handler = (c: HonoContext, next: Next) => unknown;

const WELL_KNOWN = '/.well-known/oauth-protected-resource';

/** Functions that would answer in the endpoint's place. All others may be guards. */
const ANSWERING: readonly Role[] = ['handler', 'files', 'mount', 'websocket'];

/**
 * Serves the endpoint behind the middleware that the app has now, and ahead of its catch-alls.
 * Under a base path it answers both there and at the root, behind the middleware of both.
 */
export function attachEndpoint(app: HonoApp, endpoint: Endpoint): void {
  const base = privateBasePath(app);
  const [mcpPath = '/'] = endpoint.paths;
  const earlier = new Map(app.routes.map((entry, position) => [entry, position]));

  interceptMatch(app, (method, path, match) => {
    const ownPath = [path, ...withoutBase(path, base)].find((each) => endpoint.handles(method, each));
    if (ownPath === undefined) return undefined;

    const usual = match(path);
    if (usual.some(({ entry }) => entry.path === path && earlier.has(entry) && answers(entry)))
      return undefined;

    // In Hono, a guard on the MCP path does not reach the paths below it, which offer the same tools.
    const guarded = ownPath.startsWith(`${mcpPath}/`) ? [ownPath, mcpPath] : [ownPath];
    const matched = [...usual, ...guarded.flatMap((each) => [...match(each), ...match(base + each)])];
    const guards = [...new Map(matched.toReversed().map((each) => [each.entry, each])).values()]
      .filter(({ entry }) => earlier.has(entry) && !answers(entry))
      .sort((a, b) => (earlier.get(a.entry) ?? 0) - (earlier.get(b.entry) ?? 0));

    const [arrive, serve] = endpointSteps(endpoint, ownPath, path === ownPath ? '' : base);
    const ours = (handler: Handler): Match => ({ handler, entry: { method, path, handler }, params: {} });
    // Only a step can tell a tool call from a client's request, so the list holds the way for each.
    const forClients = [ours(arrive), ...guards, ours(serve)].map((each) => onlyIf(false, each));
    return [...forClients, ...usual.map((each) => onlyIf(true, each))];
  });
}

/** RFC 9728 puts the OAuth metadata of `/api/mcp` at `/.well-known/oauth-protected-resource/api/mcp`. */
function withoutBase(path: string, base: string): string[] {
  if (!base) return [];
  if (path.startsWith(`${base}/`)) return [path.slice(base.length)];
  const isMetadata = path.startsWith(WELL_KNOWN) && path.startsWith(base, WELL_KNOWN.length);
  return isMetadata ? [WELL_KNOWN + path.slice(WELL_KNOWN.length + base.length)] : [];
}

function answers({ handler }: RouteEntry): boolean {
  return ANSWERING.includes(roleOf(unwrapComposedHandler(handler)));
}

function onlyIf(isToolCall: boolean, match: Match): Match {
  const step: Handler = (c, next) =>
    (callOf(c) !== undefined) === isToolCall ? (match.handler as Handler)(c, next) : next();
  return { ...match, handler: step };
}

/** The first step notes the bindings as the runtime gave them: a tool call meets the middleware afresh. */
function endpointSteps(endpoint: Endpoint, pathname: string, basePath: string): [Handler, Handler] {
  let arrival: Parameters<Endpoint['fetch']>[1];
  return [
    (c, next) => {
      const { address, platform } = callerOf(c);
      arrival = { address, platform, basePath, hostRequest: c, socket: incomingOf(c.env)?.socket };
      return next();
    },
    async (c) => endpoint.fetch(await unreadRequest(c, pathname), arrival),
  ];
}

/** Where middleware has read the body, Hono has kept it. */
async function unreadRequest(c: HonoContext, pathname: string): Promise<Request> {
  const { raw } = c.req;
  const url = new URL(raw.url);
  if (url.pathname === pathname && !raw.bodyUsed) return raw;
  url.pathname = pathname;
  const body = raw.bodyUsed ? await c.req.arrayBuffer() : raw.body;
  const { method, headers, signal } = raw;
  return new Request(url, { method, headers, signal, body, duplex: 'half' });
}
