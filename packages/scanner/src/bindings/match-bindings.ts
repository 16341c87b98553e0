import type { AppAdapter } from '../adapter';
import type { Binding } from '../binding';
import { distinctRoutes } from '../selection/distinct-routes';
import { RouteFinder } from './routes/route-finder';
import { targetOf } from './target-of';

/** A number that is the same for all bindings of one route, or why there is none. */
export type BindingMatch = number | 'gone' | 'code';

/**
 * Tells which of an app's routes a binding stands for. A route that a marker hides counts as gone.
 *
 * @example
 * const match = matchBindings(createAdapter(app));
 * const stale = bindings.filter((binding) => match(binding) === 'gone');
 */
export function matchBindings(adapter: AppAdapter): (binding: Binding) => BindingMatch {
  const finder = new RouteFinder(distinctRoutes(adapter.listRoutes({ withoutFacts: true }).routes));
  return (binding) => {
    const found = finder.find(binding);
    if (found) return found.listed.marker?.hidden ? 'gone' : finder.all.indexOf(found);
    return targetOf(binding)?.kind === 'route' ? 'gone' : 'code';
  };
}
