import type ts from 'typescript';

/** Where in the app's source a route is. */
export interface RouteSite {
  /** The route's middleware that is the app's own code, without wrappers, in order. */
  middleware: readonly ts.FunctionLikeDeclaration[];
  /** The handler, without wrappers. */
  handler: ts.FunctionLikeDeclaration | undefined;
  /** The call that adds the route, such as `router.get('/', list)`. A Nest route has none. */
  registration: ts.CallExpression | undefined;
}
