import type { ClosureRouters } from '../layers/closure-routers';
import { isErrorHandler, type Layer, type Router } from '../layers/layer';
import { measureLayer, pathBelow } from '../layers/private-matchers';

/** A request for the endpoint, and a path beside the endpoint that no app has a route for. */
export interface Probe {
  method: string;
  path: string;
  elsewhere: string;
}

/** The functions, at any depth, that the request would meet only because they take every path. */
export function findCatchAlls(
  layers: readonly Layer[],
  probe: Probe,
  nested: ClosureRouters,
  above: readonly Router[] = [],
): Layer[] {
  return layers.flatMap((layer) => {
    const taken = measureLayer(layer, probe.path);
    const takenElsewhere = taken === undefined ? undefined : measureLayer(layer, probe.elsewhere);
    if (takenElsewhere === undefined || isErrorHandler(layer)) return [];
    if (layer.route) {
      const method = probe.method.toLowerCase();
      return layer.route.stack.filter((each) => (each.method ?? method) === method && !isErrorHandler(each));
    }

    const [path, elsewhere] = [pathBelow(probe.path, taken), pathBelow(probe.elsewhere, takenElsewhere)];
    if (!path || !elsewhere) return [];
    const { router } = nested.behind(layer);
    if (!router) return [layer];
    if (above.includes(router)) return [];
    return findCatchAlls(router.stack, { ...probe, path, elsewhere }, nested, [...above, router]);
  });
}
