import ts from 'typescript';
import { isAppFile } from '../program/is-app-file';

/**
 * The nodes that an expression's value comes through, in order: names, their declarations, and the
 * arguments of wrappers. A function ends its branch.
 */
export function valueTrail(start: ts.Node, checker: ts.TypeChecker): ts.Node[] {
  const trail = new Set([start]);
  for (const node of trail) {
    for (const next of sourcesOf(node, checker))
      if (isAppFile(next.getSourceFile().fileName)) trail.add(next);
  }
  return [...trail];
}

export function isFunction(node: ts.Node): node is ts.FunctionLikeDeclaration {
  return ts.isFunctionLike(node) && 'body' in node && node.body !== undefined;
}

function sourcesOf(node: ts.Node, checker: ts.TypeChecker): readonly ts.Node[] {
  if (isFunction(node)) return [];
  if (ts.isCallExpression(node)) {
    const callee = node.expression;
    if (callee.getText() === 'require') return exportOf(node.arguments[0], checker);
    const isBound = ts.isPropertyAccessExpression(callee) && callee.name.text === 'bind';
    return isBound ? [callee.expression] : node.arguments;
  }
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  if (isAssignment(node)) return [node.right];
  if (isAssignment(node.parent) && node.parent.left === node) return [node.parent];
  if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) {
    return declarationsOf(checker.getSymbolAtLocation(node), checker);
  }
  if (ts.isShorthandPropertyAssignment(node)) {
    return declarationsOf(checker.getShorthandAssignmentValueSymbol(node), checker);
  }
  if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
    const name = (node.propertyName ?? node.name).getText();
    return declarationsOf(checker.getTypeAtLocation(node.parent).getProperty(name), checker);
  }
  if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isPropertyAssignment(node)) {
    return node.initializer ? [node.initializer] : [];
  }
  return holdsOneValue(node) ? [node.expression] : [];
}

function declarationsOf(symbol: ts.Symbol | undefined, checker: ts.TypeChecker): readonly ts.Node[] {
  const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
  return (isAlias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [];
}

function exportOf(specifier: ts.Node | undefined, checker: ts.TypeChecker): readonly ts.Node[] {
  const file = specifier && checker.getSymbolAtLocation(specifier);
  return declarationsOf(file?.exports?.get(ts.InternalSymbolName.ExportEquals), checker);
}

function isAssignment(node: ts.Node | undefined): node is ts.AssignmentExpression<ts.EqualsToken> {
  return !!node && ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

function holdsOneValue(node: ts.Node): node is ts.Node & { expression: ts.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSpreadElement(node) ||
    ts.isExportAssignment(node)
  );
}
