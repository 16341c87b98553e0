import type { AppFunction } from '@x/scanner';
import type { HonoApp, RouteEntry } from '../hono-app';

/** A function that a request will meet, with the path parameters that it sees. */
export interface Match {
  handler: AppFunction;
  entry: RouteEntry;
  params: Record<string, string | undefined>;
}

/** Gives the functions for a request, or nothing to leave it as it is. `match` asks the app's own router. */
type Interceptor = (method: string, path: string, match: (path: string) => Match[]) => Match[] | undefined;

/** Parameters are either text, or indexes into the list beside the matches. */
type MatchResult = [[[AppFunction, RouteEntry], Record<string, string | number>][], string[]?];

interface Router {
  match: (method: string, path: string) => MatchResult;
}

/**
 * Lets `intercept` choose the functions for a request. Adding a route would not do: it would come after
 * the app's catch-alls, fall under its base path, and throw once the app has served a request.
 * The router is changed in place, since apps made by `basePath()` share it.
 */
export function interceptMatch(app: HonoApp, intercept: Interceptor): void {
  const router = app.router as Router;
  const earlier: { get?: () => Router['match']; set?: (match: Router['match']) => void } | undefined =
    Object.getOwnPropertyDescriptor(router, 'match');
  let own = router.match;

  const match: Router['match'] = (method, path) => {
    const chosen = intercept(method, path, (other) => toMatches(own.call(router, method, other)));
    return chosen ? toResult(chosen) : own.call(router, method, path);
  };
  Object.defineProperty(router, 'match', {
    configurable: true,
    get: () => match,
    // Hono's routers assign themselves a faster `match` on first use. It belongs under every interceptor.
    set: earlier?.set ?? ((faster: Router['match']) => (own = faster)),
  });
}

function toMatches([matches, stash]: MatchResult): Match[] {
  return matches.map(([[handler, entry], params]) => ({
    handler,
    entry,
    params: Object.fromEntries(
      Object.entries(params).map(([name, value]) => [
        name,
        typeof value === 'number' ? stash?.[value] : value,
      ]),
    ),
  }));
}

function toResult(matches: Match[]): MatchResult {
  return [matches.map(({ handler, entry, params }) => [[handler, entry], params as Record<string, string>])];
}
