import ts from 'typescript';

export interface DecoratorCall {
  /** As its package exports it, whatever the import calls it. */
  name: string;
  arguments: readonly ts.Expression[];
  node: ts.Decorator;
}

/** The decorators on a class, member or parameter. */
export function decoratorCalls(target: ts.Node, checker: ts.TypeChecker): DecoratorCall[] {
  const decorators = ts.canHaveDecorators(target) ? (ts.getDecorators(target) ?? []) : [];
  return decorators.map((node) => {
    const call = ts.isCallExpression(node.expression) ? node.expression : undefined;
    return {
      name: exportedName(call?.expression ?? node.expression, checker),
      arguments: call?.arguments ?? [],
      node,
    };
  });
}

/** The last name of `a.b.c`, or the name under which an imported identifier is exported. */
export function exportedName(node: ts.Node, checker: ts.TypeChecker): string {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  if (ts.isQualifiedName(node)) return node.right.text;
  if (!ts.isIdentifier(node)) return '';
  const imported = checker.getSymbolAtLocation(node)?.declarations?.find(ts.isImportSpecifier);
  return imported?.propertyName?.text ?? node.text;
}
