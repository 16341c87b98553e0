import type { ClosureRouters } from '../layers/closure-routers';
import { isErrorHandler, type Layer } from '../layers/layer';
import { measureLayer, pathBelow } from '../layers/private-matchers';
import { unwrapHandle } from '../layers/unwrap-handle';
import { roleOf } from '../source/role-of';
import { findCatchAlls, type Probe } from './find-catch-alls';

/** What a request for the endpoint meets in an app. */
export interface Way {
  /** The catch-alls that would answer in the endpoint's place. */
  skipped: Layer[];
  /** The last middleware to run, where nothing is left after it but to try paths that do not match. */
  lastStop: Layer | undefined;
  meetsRefusal: boolean;
  /** There is middleware for the path which comes too late to run. */
  missesGuard: boolean;
}

/** `position` is that of the endpoint's own layer in the stack, or -1 where it is ahead of all. */
export function findWay(
  stack: readonly Layer[],
  position: number,
  probe: Probe,
  nested: ClosureRouters,
): Way {
  const earlier = stack.slice(0, Math.max(position, 0));
  const catchAlls = findCatchAlls(earlier, probe, nested);
  const roles = catchAlls.map((layer) => roleOf(unwrapHandle(layer)));
  const skipped = catchAlls.filter((_layer, index) => roles[index] === 'answers');
  const last = earlier.findLast(
    (layer) =>
      measureLayer(layer, probe.path) !== undefined && !isErrorHandler(layer) && !skipped.includes(layer),
  );
  return {
    skipped,
    // Under a mount path, only the router's own `next` puts the URL back.
    lastStop: last && !last.route && measureLayer(last, probe.path) === 0 ? last : undefined,
    meetsRefusal: roles.includes('refuses'),
    missesGuard: stack.slice(position + 1).some((layer) => isGuard(layer, probe, nested)),
  };
}

function isGuard(layer: Layer, { path, elsewhere }: Probe, nested: ClosureRouters): boolean {
  return (
    !layer.route &&
    pathBelow(path, measureLayer(layer, path)) !== undefined &&
    measureLayer(layer, elsewhere) === undefined &&
    !isErrorHandler(layer) &&
    !nested.behind(layer).router
  );
}
