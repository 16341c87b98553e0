import type { Route } from '../adapter';
import { shapeOf } from '../paths/compare-paths';
import { parametersOf } from '../paths/path-part';

const METHODS_OF_ALL = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** Gives each method and path once, without the routes that only act as middleware. */
export function distinctRoutes(routes: readonly Route[]): Route[] {
  const byEndpoint = new Map<string, Route>();
  for (const route of routes.filter((each) => !isMiddleware(each))) {
    const key = `${route.method} ${addressOf(route)}`;
    const earlier = byEndpoint.get(key);
    byEndpoint.set(key, earlier ? joined(earlier, route) : route);
  }
  return [...byEndpoint.values()];
}

/**
 * The methods for which a route gives tools. `ALL` stands for the usual five, unless its path has routes
 * of its own methods: then it is there to turn away the rest.
 */
export function methodsOf(route: Route, routes: readonly Route[]): string[] {
  if (route.method !== 'ALL') return [route.method];
  const address = addressOf(route);
  const taken = routes.filter((other) => other !== route && addressOf(other) === address);
  if (!taken.length) return METHODS_OF_ALL;
  return route.marker
    ? METHODS_OF_ALL.filter((method) => !taken.some((other) => other.method === method))
    : [];
}

export function addressOf({ template, path, version, headers }: Route): string {
  return JSON.stringify([template ? shapeOf(template) : path, version, headers]);
}

export function isMiddleware({ method, template, passesOn, marker }: Route): boolean {
  if (!passesOn || marker) return false;
  return method === 'ALL' || !template || parametersOf(template).some(({ part }) => part.type === 'wildcard');
}

function joined(earlier: Route, later: Route): Route {
  const marker = (earlier.marker ?? later.marker) && { ...later.marker, ...earlier.marker };
  if (!earlier.passesOn) return { ...earlier, marker };
  return {
    ...earlier,
    marker,
    passesOn: later.passesOn,
    handlers: [...earlier.handlers, ...later.handlers],
    facts: [...(earlier.facts ?? []), ...(later.facts ?? [])],
  };
}
