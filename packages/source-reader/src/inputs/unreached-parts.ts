import type { InputLocation, Route } from '@x/scanner';
import type { RouteSite } from '../route-site';
import type { Findings } from './findings';

/** The parts of the request that nothing on the route can read. */
export function unreachedParts(site: RouteSite, route: Route, { reached }: Findings): InputLocation[] {
  if (!site.handler || route.passesOn) return [];
  // A library's middleware may use a body that the handler never sees, as a login does. With a query that is rare.
  const live = route.handlers.slice(0, -1).map(String).filter(mayReadBody);
  const traced = site.middleware.map((fn) => fn.getText()).filter(mayReadBody);
  const bodyIsUnsure = live.length > traced.length && route.method !== 'DELETE';
  const parts: InputLocation[] = bodyIsUnsure ? ['query'] : ['query', 'body'];
  return parts.filter((location) => !reached.has(location));
}

/** Only middleware that plainly checks a token or a rate is taken not to. */
function mayReadBody(code: string): boolean {
  return /\bbody\b|passport/i.test(code) || !/authorization|bearer|rate.?limit/i.test(code);
}
