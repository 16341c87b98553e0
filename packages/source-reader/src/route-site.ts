import { resolve } from 'node:path';
import type { SourceLocation } from '@x/scanner';
import ts from 'typescript';

/** Where in the app's source a route is. */
export interface RouteSite {
  /** The route's middleware that is the app's own code, without wrappers, in order. */
  middleware: readonly ts.FunctionLikeDeclaration[];
  /** The handler, without wrappers. */
  handler: ts.FunctionLikeDeclaration | undefined;
  /** The call that adds the route, such as `router.get('/', list)`. A Nest route has none. */
  registration: ts.CallExpression | undefined;
}

/** The line that adds the route, or else that of its handler. In a chain of calls, each has its own line. */
export function locate({ registration, handler }: RouteSite): SourceLocation | undefined {
  const callee = registration?.expression;
  const node =
    callee && ts.isPropertyAccessExpression(callee) ? callee.name : (callee ?? handler?.name ?? handler);
  if (!node) return undefined;
  const source = node.getSourceFile();
  return {
    file: resolve(source.fileName),
    line: source.getLineAndCharacterOfPosition(node.getStart()).line + 1,
  };
}
