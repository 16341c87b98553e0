import ts from 'typescript';
import { literalValue } from '../types/literal-value';

/** The field names that an expression stands for: a string, a list of them, or the variable of a loop over a list. */
export function namesOf(node: ts.Node | undefined, checker: ts.TypeChecker): string[] {
  if (!node || !ts.isExpression(node)) return [];
  if (ts.isAsExpression(node) || ts.isParenthesizedExpression(node)) return namesOf(node.expression, checker);
  const declaration = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node)?.valueDeclaration : undefined;
  const list = declaration && (listLoopedOver(declaration) ?? constantList(declaration));
  if (list) return list.end <= node.pos ? namesOf(list, checker) : [];
  return [literalValue(node, checker)].flat().filter((name) => typeof name === 'string');
}

/** The name of a property in an object literal or a destructuring. */
export function keyOf(name: ts.Node | undefined, checker: ts.TypeChecker): string | undefined {
  if (!name) return undefined;
  if (ts.isComputedPropertyName(name)) return namesOf(name.expression, checker)[0];
  return ts.isIdentifier(name) || ts.isStringLiteralLike(name) ? name.text : undefined;
}

function constantList(declaration: ts.Declaration): ts.Expression | undefined {
  const value = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  const list = value && ts.isAsExpression(value) ? value.expression : value;
  return list && ts.isArrayLiteralExpression(list) ? list : undefined;
}

function listLoopedOver(declaration: ts.Declaration): ts.Expression | undefined {
  const loop = declaration.parent.parent as ts.Node | undefined;
  if (!loop) return undefined;
  if (ts.isVariableDeclaration(declaration) && ts.isForOfStatement(loop)) return loop.expression;
  const isItem = ts.isParameter(declaration) && declaration.parent.parameters[0] === declaration;
  if (!isItem || !ts.isCallExpression(loop) || !ts.isPropertyAccessExpression(loop.expression))
    return undefined;
  return /^(forEach|map|filter|every|some|find)$/.test(loop.expression.name.text)
    ? loop.expression.expression
    : undefined;
}

export function keysOf(object: ts.ObjectLiteralExpression, checker: ts.TypeChecker): string[] {
  return object.properties.flatMap(({ name }) => keyOf(name, checker) ?? []);
}
