import {
  LiveReader,
  markerOf,
  peek,
  type AppFunction,
  type AppMiddleware,
  type ListOptions,
  type Route,
  type RouteTable,
  type ScanWarning,
} from '@x/scanner';
import { EXPRESS_SPELLING } from '../inputs/express-spelling';
import { readInputs } from '../inputs/read-inputs';
import { holdsRoutes, type ClosureRouters } from '../layers/closure-routers';
import { isErrorHandler, type Layer, type LayerRoute, type Router } from '../layers/layer';
import { unwrapHandle } from '../layers/unwrap-handle';
import { recoverPaths, type LayerPath } from '../paths/recover-paths';
import { isUnreachable, wholePath } from '../paths/whole-path';
import { roleOf } from '../source/role-of';
import { chainsOf, type Chain } from './chains-of';
import { isUnder } from './is-under';

/** Where in the app a router stands. */
interface Position {
  mounts: readonly LayerPath[];
  routers: readonly Router[];
  /** The `tool()` markers given to `use` so far, each with the whole path that it covers. */
  markers: readonly { path: string; carrier: AppFunction }[];
  /** The other functions given to `use` so far, likewise. */
  middleware: Position['markers'];
}

const OBSTACLES = {
  inspector: "Listing them takes Node's inspector, which this process may not use. Allow it.",
  wrapper: 'A function stands in front of their router. Give the router itself to use().',
  cycle: 'A router is mounted inside itself there. Its routes are listed at their first path only.',
  handler: "Their router is given as a route's handler. Give it to use().",
};

/** Lists the routes of a router and of all that is mounted on it, in the order that Express tries them. */
export function listRoutes(
  root: Router | undefined,
  nested: ClosureRouters,
  { withoutFacts }: ListOptions = {},
): RouteTable {
  const routes: Route[] = [];
  const used: AppMiddleware[] = [];
  const warnings: ScanWarning[] = [];
  const reader = new LiveReader(EXPRESS_SPELLING);

  const warnOfUnlisted = (path: string, obstacle: keyof typeof OBSTACLES): void =>
    void warnings.push({ message: `Some routes under ${path} are not tools. ${OBSTACLES[obstacle]}` });

  const addRoute = (route: LayerRoute, own: LayerPath, { mounts, markers, middleware }: Position): void => {
    const whole = wholePath(mounts, own);
    const [inherited, shared] = [above(whole.path, markers), above(whole.path, middleware)];
    for (const { functions, ...chain } of chainsOf(route)) {
      if ([...mounts, own].some(isUnreachable)) {
        const message = 'No request can reach it. Start its path, and that of each mount, with a slash.';
        warnings.push({ route: `${chain.method} ${whole.path}`, message });
        continue;
      }
      if (whole.path.includes('*') && functions.some(holdsRoutes)) warnOfUnlisted(whole.path, 'handler');
      const marker = markerOf([...(isBystander(chain, whole.path, route) ? [] : inherited), ...functions]);
      const listed = { ...whole, ...chain, ...(marker && { marker }) };
      routes.push(withoutFacts ? listed : { ...listed, facts: readInputs(listed, shared, reader) });
    }
  };

  const addMount = (layer: Layer, position: Position): void => {
    const { router, obstacle } = nested.behind(layer);
    used.push(...listUsed(layer, position, !router));
    if (!router && !obstacle) {
      position.middleware = [...position.middleware, ...middlewareOf(layer, position)];
      return;
    }
    const paths = recoverPaths(layer);
    if (!paths) warnOfUnlisted(pathOf(position), 'inspector');
    for (const own of paths ?? []) {
      const inside = { ...position, mounts: [...position.mounts, own] };
      if (!router) warnOfUnlisted(pathOf(inside), obstacle ?? 'wrapper');
      else if (position.routers.includes(router)) warnOfUnlisted(pathOf(inside), 'cycle');
      else addRouter(router, inside);
    }
  };

  const addRouter = (router: Router, outer: Position): void => {
    const position = { ...outer, routers: [...outer.routers, router] };
    for (const layer of router.stack) {
      if (layer.route) {
        for (const own of recoverPaths(layer) ?? []) addRoute(layer.route, own, position);
      } else if (markerOf([unwrapHandle(layer)])) {
        position.markers = [...position.markers, ...markersOf(layer, position)];
        used.push(...listUsed(layer, position, true));
      } else {
        addMount(layer, position);
      }
    }
  };

  if (root) addRouter(root, { mounts: [], routers: [], markers: [], middleware: [] });
  return { routes, middleware: used, warnings: [...warnings, ...reader.warnings] };
}

function above(path: string, used: Position['markers']): AppFunction[] {
  return used.filter((each) => isUnder(path, each.path)).map(({ carrier }) => carrier);
}

/** A router is let in whatever marks it, since each function inside is judged in its turn. */
function listUsed(layer: Layer, { mounts, markers }: Position, isPlain: boolean): AppMiddleware[] {
  if (isErrorHandler(layer)) return [];
  const answers = (): boolean => isPlain && roleOf(unwrapHandle(layer)) !== 'passes';
  return (recoverPaths(layer) ?? []).map((own) => {
    const { path, matches = () => false } = wholePath(mounts, own);
    const marker = isPlain ? markerOf(above(path, markers)) : undefined;
    return { step: layer, path, matches, marker, answers };
  });
}

/** A marker makes any route a tool, so one from `use` leaves out middleware, fallbacks and preflights. */
function isBystander(
  { method, passesOn }: Omit<Chain, 'functions'>,
  path: string,
  route: LayerRoute,
): boolean {
  if (method !== 'ALL') return method === 'OPTIONS' || /^[{/]+\*\w*}?$/.test(path);
  const sharesRoute = new Set(route.stack.map((layer) => Boolean(layer.method))).size > 1;
  return passesOn || sharesRoute || /\*\w*}?$/.test(path);
}

/** A marker whose path can't be read covers its whole router, since it may be there to hide routes. */
function markersOf(layer: Layer, position: Position): Position['markers'] {
  const carrier = unwrapHandle(layer);
  return (recoverPaths(layer) ?? [undefined]).map((own) => ({
    carrier,
    path: own?.template ? wholePath(position.mounts, own).path : pathOf(position),
  }));
}

/** Middleware whose path can't be read is left out, since its schema may be meant for other routes. */
function middlewareOf(layer: Layer, position: Position): Position['middleware'] {
  const { mounts } = position;
  const paths = isErrorHandler(layer) ? [] : (recoverPaths(layer) ?? []);
  // Without its JSON parser, the app would seem to take only forms.
  const carrier = unwrapHandle(layer);
  if (peek(carrier, 'name') === 'jsonParser' && !paths.some(({ template }) => template))
    return [{ carrier, path: pathOf(position) }];
  return paths
    .filter(({ template }) => template)
    .map((own) => ({ carrier: unwrapHandle(layer), path: wholePath(mounts, own).path }));
}

function pathOf({ mounts }: Position): string {
  const own = mounts.at(-1);
  return own ? wholePath(mounts.slice(0, -1), own).path : '/';
}
