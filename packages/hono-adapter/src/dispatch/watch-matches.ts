// Hono tells nobody which function it is about to run. But each request starts with `getPath`, which is shown
// its `env`, and goes straight on to `router.match`. For a call, that one match is made by a stand-in router,
// which wraps the functions that it finds. The app's own requests keep the app's own router and functions.
import type { CallWatch } from '@x/scanner';
import { TRIAL_ENV, type HonoApp, type HonoContext, type Next, type RouteEntry } from '../hono-app';
import { roleOf } from '../routes/role-of';
import { unwrapComposedHandler } from '../routes/unwrap-composed-handler';

// A registered symbol, as the app and the command line may each have their own copy of this package.
const WATCHED = Symbol.for('x-scan.watched-call');

interface WatchedCall {
  app: HonoApp;
  watch: CallWatch;
  /** The `c` of the function that was last let through. */
  current: unknown;
}

interface Carrier {
  [WATCHED]?: WatchedCall;
}

interface StepContext {
  readonly req: { readonly method: string };
  readonly finalized: boolean;
  readonly error?: unknown;
}

type Handler = (c: StepContext, next: Next) => unknown;
type MatchResult = [[[Handler, RouteEntry], unknown][], unknown?];

interface Watchable {
  router: { match(method: string, path: string): MatchResult };
  getPath: HonoApp['getPath'];
}

const watchedApps = new WeakSet<HonoApp>();

/** The call whose middleware is running at this instant. A request that it sends to an app is a rewrite. */
let rewriting: WatchedCall | undefined;

/** Has an app report to `watch` each function that it runs for this request, or for another with its `env`. */
export function watchMatches(app: HonoApp, request: Request, env: object, watch: CallWatch): void {
  const call: WatchedCall = { app, watch, current: undefined };
  Reflect.set(request, WATCHED, call);
  // Enumerable, so that it survives `{ ...c.env }`.
  Reflect.set(env, WATCHED, call);
  if (watchedApps.has(app)) return;
  const host = app as unknown as Watchable;
  const { getPath } = host;
  watchedApps.add(app);
  host.getPath = (each, options) => {
    const path = getPath.call(app, each, options);
    const found = options?.env === TRIAL_ENV ? undefined : findCall(each, options?.env);
    if (found?.app === app) watchNextMatch(host, found, each);
    return path;
  };
}

/** For a marker that hides or gates: the answer to a call that has come to it in an app which is not watched. */
export function refuseStrayCall(c: HonoContext): Response | undefined {
  const call = findCall(c.req.raw, c.env);
  return call && call.current !== c ? refuse(call) : undefined;
}

function findCall(request: Request, env: unknown): WatchedCall | undefined {
  return (env as Carrier | null | undefined)?.[WATCHED] ?? (request as Carrier)[WATCHED] ?? rewriting;
}

function refuse({ watch }: WatchedCall): Response {
  watch.stopped();
  return new Response(null, { status: 403 });
}

function watchNextMatch(host: Watchable, call: WatchedCall, { url }: Request): void {
  const { router } = host;
  const start = url.indexOf('/', url.indexOf('//') + 2);
  const [encodedPath = '/'] = url.slice(start).split('?', 1);
  host.router = {
    match(method, path) {
      host.router = router;
      const [matches, stash] = router.match(method, path);
      const watched = matches.map(([[handler, entry], params]): MatchResult[0][number] => [
        [watchedStep(handler, entry, call, encodedPath), entry],
        params,
      ]);
      return [watched, stash];
    },
  };
}

function watchedStep(handler: Handler, entry: RouteEntry, call: WatchedCall, path: string): Handler {
  const { watch } = call;
  return async (c, next) => {
    const verdict = watch.enter(entry, c.req.method, path);
    if (verdict === 'barred' || (verdict === 'unlisted' && isNewHandler(call.app, entry)))
      return c.finalized ? undefined : refuse(call);
    call.current = c;
    try {
      const response = await runAs(verdict === 'handler' ? undefined : call, () => handler(c, next));
      // A sub-app's own error handler has answered by now.
      if (c.error) watch.threw(c.error);
      return response;
    } catch (thrown) {
      watch.threw(thrown);
      throw thrown;
    }
  };
}

/** What was added since the scan is no tool. The steps of the endpoint are not among the app's routes. */
function isNewHandler(app: HonoApp, entry: RouteEntry): boolean {
  return app.routes.includes(entry) && roleOf(unwrapComposedHandler(entry.handler)) === 'handler';
}

function runAs(call: WatchedCall | undefined, run: () => unknown): unknown {
  const outer = rewriting;
  rewriting = call;
  try {
    return run();
  } finally {
    rewriting = outer;
  }
}
