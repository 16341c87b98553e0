import { closureOf, peek, type AppFunction, type FieldSyntaxes, type Route } from '@x/scanner';
import { isExpressApp, type ExpressApp } from '../express-app';
import { allFunctions } from '../layers/all-functions';
import type { ClosureRouters } from '../layers/closure-routers';
import type { Layer, Router } from '../layers/layer';
import { peekAtRouter } from '../layers/peek-at-router';
import { unwrapHandle } from '../layers/unwrap-handle';
import { recoverPaths, type LayerPath } from '../paths/recover-paths';
import { wholePath } from '../paths/whole-path';
import { formParserOf, queryParserOf } from './private-parsers';

/** A router on the way to a route, and the layer by which it is mounted. */
interface Step {
  router: Router;
  mount?: Layer;
}

/** How the app reads this route's query and forms. */
export function syntaxesOf(route: Route, app: ExpressApp, nested: ClosureRouters): FieldSyntaxes {
  const root = peekAtRouter(app);
  const way = (root && wayTo(route, [{ router: root }], [], nested)) ?? [];
  const owner = way.map(appOf).findLast(Boolean) ?? app;
  const shared = way.flatMap(({ router }) => router.stack.filter((layer) => !layer.route).map(unwrapHandle));
  const form =
    [...shared, ...route.handlers].find(isFormParser) ?? allFunctions(root, nested).find(isFormParser);
  return {
    query: queryParserOf(app, owner),
    urlencoded: (form && formParserOf(form)) ?? 'brackets',
    // As multer reads it.
    multipart: 'brackets',
  };
}

function wayTo(route: Route, way: Step[], mounts: LayerPath[], nested: ClosureRouters): Step[] | undefined {
  for (const layer of way.at(-1)?.router.stack ?? []) {
    const router = layer.route ? undefined : nested.behind(layer).router;
    const isOwn = layer.route?.stack.some((each) => unwrapHandle(each) === route.handlers[0]);
    const leadsOn = router && !way.some((step) => step.router === router);
    for (const own of isOwn || leadsOn ? (recoverPaths(layer) ?? []) : []) {
      if (isOwn && wholePath(mounts, own).path === route.path) return way;
      const found = router && wayTo(route, [...way, { router, mount: layer }], [...mounts, own], nested);
      if (found) return found;
    }
  }
  return undefined;
}

/** The sub-app that a router belongs to, if it does to one. */
function appOf({ router, mount }: Step): ExpressApp | undefined {
  const handle = mount && unwrapHandle(mount);
  if (!handle || Object.is(handle, router)) return undefined;
  const candidates = isExpressApp(handle) ? [handle] : [...(closureOf(handle)?.values() ?? [])];
  return candidates.filter(isExpressApp).find((each) => peekAtRouter(each) === router);
}

function isFormParser(middleware: AppFunction): boolean {
  return peek(middleware, 'name') === 'urlencodedParser';
}
