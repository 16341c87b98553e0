import ts from 'typescript';
import type { Registration } from '../sites/registration';
import { isFunction, valueTrail } from '../sites/value-trail';

/** The declarations whose comments may describe a route, the most telling first. */
export function documentedNodes(
  registration: Registration | undefined,
  handler: ts.FunctionLikeDeclaration | undefined,
  checker: ts.TypeChecker,
): ts.Node[] {
  const nodes = [
    ...(registration?.definition.filter(ts.isObjectLiteralExpression) ?? []),
    ...(registration ? wayToHandler(registration, handler) : []),
    ...(handler ? [handler, ...delegateOf(handler, checker)] : []),
  ];
  // What is written inside the call has no comment but the call's.
  return [...new Set(nodes)].filter((node) => !ts.findAncestor(node, (each) => each === registration?.call));
}

/** The calls that make or wrap the handler, as in `exports.list = factory.getAll(Tour)`. */
function wayToHandler({ trails }: Registration, handler: ts.Node | undefined): ts.Node[] {
  const trail = trails.find((each) => handler && each.includes(handler)) ?? trails.at(-1) ?? [];
  // Past a list, there is no telling the handler's comments from those of its middleware.
  const list = trail.findIndex(ts.isArrayLiteralExpression);
  return trail
    .slice(0, list < 0 ? undefined : list)
    .filter((node) => ts.isCallExpression(node) && node.expression.getText() !== 'require');
}

/** The function behind a handler that does nothing but call it: `(req, res) => users.list(req, res)`. */
function delegateOf({ body, parameters }: ts.FunctionLikeDeclaration, checker: ts.TypeChecker): ts.Node[] {
  let only: ts.Node | undefined = body;
  if (body && ts.isBlock(body)) only = body.statements.length === 1 ? body.statements[0] : undefined;
  while (
    only &&
    (ts.isReturnStatement(only) || ts.isExpressionStatement(only) || ts.isAwaitExpression(only))
  ) {
    only = only.expression;
  }
  if (!only || !ts.isCallExpression(only) || !parameters.length) return [];
  const [passed, taken] = [only.arguments, parameters.map(({ name }) => name)].map((nodes) =>
    nodes.map((node) => node.getText()).join(),
  );
  return passed === taken ? valueTrail(only.expression, checker).filter(isFunction).slice(0, 1) : [];
}
