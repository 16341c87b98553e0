import ts from 'typescript';
import { declarationAt } from './declaration-at';
import type { LiveFunction } from './live-route';
import { isFunction } from './value-trail';

/** The declaration of the first of a layer's functions that is no wrapper. Those after it are its helpers. */
export function unwrappedDeclaration(
  layer: readonly LiveFunction[],
  program: ts.Program,
): ts.FunctionLikeDeclaration | undefined {
  for (const live of layer) {
    const declaration = declarationAt(live, program);
    if (!declaration || !isWrapper(declaration)) return declaration;
  }
  return undefined;
}

/** Whether a function passes its request to one that its maker was given, as in `(fn) => (req) => fn(req)`. */
export function isWrapper(inner: ts.FunctionLikeDeclaration): boolean {
  const maker = ts.findAncestor(inner.parent, isFunction);
  if (!maker || (ts.isCallExpression(inner.parent) && inner.parent.arguments.length > 1)) return false;
  const given = maker.parameters.map(({ name }) => name.getText());
  const request = [inner.parameters[0]?.name.getText(), 'arguments'];
  const passesRequest = (node: ts.Node): boolean =>
    (ts.isCallExpression(node) &&
      given.includes(node.expression.getText().replace(/\.(call|apply)$/, '')) &&
      node.arguments.some((each) => request.includes(each.getText().replace(/^\.\.\.| as .*/g, '')))) ||
    !!node.forEachChild(passesRequest);
  return passesRequest(inner);
}
