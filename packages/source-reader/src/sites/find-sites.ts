import type { Route } from '@x/scanner';
import ts from 'typescript';
import type { RouteSite } from '../route-site';
import { controllerMethod } from './controller-method';
import type { LiveRoute } from './live-route';
import { matchRegistrations } from './match-registrations';
import type { Registration } from './registration';
import { unwrappedDeclaration } from './unwrapped-declaration';
import { isFunction } from './value-trail';

export interface FoundSite extends RouteSite {
  /** What the registration's arguments lead to. */
  added: Registration | undefined;
}

/** Finds where each route is in the program. What is not certain is left out. */
export function findSites(routes: readonly LiveRoute[], program: ts.Program): Map<Route, FoundSite> {
  const located = routes.map((live) => {
    const functions = live.layers.map((layer) => unwrappedDeclaration(layer, program));
    const handler = live.route.controller ? controllerMethod(live, program) : functions.at(-1);
    return { route: live.route, handler, middleware: functions.slice(0, -1).filter((each) => !!each) };
  });
  const registered = located.filter(({ route }) => !route.controller);
  const registrations = registered.length ? matchRegistrations(registered, program) : undefined;

  return new Map(
    located.map(({ route, ...found }) => {
      const registration = registrations?.get(route);
      const written = found.handler || !registration ? [] : registration.trails.map(onlyFunctionOf);
      const handler = found.handler ?? written.at(-1);
      const middleware = found.middleware.length
        ? found.middleware
        : written.slice(0, -1).filter((each) => !!each);

      return [route, { handler, middleware, registration: registration?.call, added: registration }];
    }),
  );
}

/** A function beside other arguments may be a factory's callback, and not what it wraps. */
function onlyFunctionOf(trail: readonly ts.Node[]): ts.FunctionLikeDeclaration | undefined {
  const [only, another] = trail.filter(isFunction);
  if (another || trail.some((node) => ts.isCallExpression(node) && node.arguments.length > 1))
    return undefined;
  return only && only.parameters.length <= 3 ? only : undefined;
}
