import type { ScanWarning } from '../../adapter';
import { assignIds } from '../../naming/assign-ids';
import type { ScanOptions } from '../../scan-options';
import { isOperation } from '../../selection/is-operation';
import { routeFilter } from '../../selection/route-filter';
import type { BoundRoute } from './route-finder';

const MAX_NAMED = 5;

/** One warning for all the routes that a live scan would make tools of, and that no binding names. */
export function unboundWarnings(
  all: readonly BoundRoute[],
  bound: ReadonlySet<BoundRoute | undefined>,
  options: ScanOptions,
): ScanWarning[] {
  const isWanted = routeFilter(options);
  const operations = all
    .filter(({ listed }) => isOperation(listed))
    .map((each) => ({
      each,
      route: { ...each.listed, method: each.method },
      name: each.listed.marker?.name,
    }));
  const labels = [...assignIds(operations, options.modulePrefix)]
    .filter(([{ each, route }, id]) => !bound.has(each) && isWanted(route, id))
    .map(([{ route }]) => `${route.method} ${route.path}`);
  if (!labels.length) return [];
  const more = labels.length > MAX_NAMED ? ` and ${labels.length - MAX_NAMED} more` : '';
  const list = labels.slice(0, MAX_NAMED).join(', ') + more;
  return [
    { message: `A route with no binding is no tool: ${list}. Scan again with --output, or exclude it.` },
  ];
}
