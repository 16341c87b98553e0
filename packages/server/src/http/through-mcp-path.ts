import { jsonReply, pathnameOf, type Route } from './exchange';
import { Refusal } from './refusal';
import { relativeUrl } from './relative-url';
import { lastSegments, routeFinder } from './route-finder';

/**
 * A host guards the MCP path, as in `app.use('/mcp', requireToken)`, and knows nothing of our other paths.
 * So that these are no way around the guard, each only redirects to `<MCP path>?route=<its own path>`, and is
 * answered there. Gives the routes to serve in place of the MCP route and the given ones.
 */
export function throughMcpPath(
  [mcpPath, mcp]: [string, Route],
  routes: readonly [string, Route][],
): [string, Route][] {
  if (!routes.length) return [[mcpPath, mcp]];
  const find = routeFinder(new Map(routes));
  const door: Route = {
    answer(incoming) {
      const query = incoming.target.slice(pathnameOf(incoming.target).length);
      const target = new URLSearchParams(query).get('route');
      if (target === null) return mcp.answer(incoming);
      const route = find(pathnameOf(target));
      if (!route) throw new Refusal(404, 'There is nothing at this path.');
      return route.answer({ ...incoming, target });
    },
    close: () => mcp.close?.(),
  };
  return [[mcpPath, door], ...routes.map(([path]): [string, Route] => [path, redirect(path, mcpPath)])];
}

function redirect(path: string, mcpPath: string): Route {
  return {
    open: true,
    anonymous: true,
    answer(incoming) {
      const ownPath = ['', ...lastSegments(incoming, path.split('/').length - 1)].join('/');
      const location = `${relativeUrl(path, mcpPath)}?route=${encodeURIComponent(ownPath)}`;
      const reply = jsonReply(307, { message: 'Follow the redirect, as curl does with -L.', location });
      return { ...reply, headers: { ...reply.headers, location } };
    },
  };
}
