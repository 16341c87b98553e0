import ts from 'typescript';
import type { RouteSite } from '../route-site';
import { isAppFile } from './is-app-file';

/**
 * The imports whose types a route can depend on: those that its functions' type annotations lead to,
 * and the signatures of the functions that they call. The checker is that of a program without packages.
 */
export function neededPackages(
  { middleware, handler, registration }: RouteSite,
  checker: ts.TypeChecker,
): Set<string> {
  const packages = new Set<string>();
  const followed = new Set<ts.Node>();
  const entered = new Set<ts.Node>();

  function visitCode(node: ts.Node): void {
    if (ts.isDecorator(node)) return;
    if (ts.isTypeNode(node)) return visitNames(node);
    if (ts.isCallExpression(node) && node.arguments.length) visitCallee(node);
    node.forEachChild(visitCode);
  }

  function visitCallee(call: ts.CallExpression): void {
    const declaration = checker.getTypeAtLocation(call.expression).getCallSignatures()[0]?.declaration;
    if (!declaration || !isAppFile(declaration.getSourceFile().fileName)) return;
    if (ts.isJSDocSignature(declaration)) return;
    for (const { type } of [declaration, ...declaration.parameters]) if (type) visitNames(type);
    if (entered.has(declaration) || !passesFirstParameter(call)) return;
    entered.add(declaration);
    visitCode(declaration);
  }

  function visitNames(node: ts.Node): void {
    if (ts.isDecorator(node) || isNoData(node)) return;
    if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) addImport(node.argument.literal);
    if (ts.isIdentifier(node)) follow(symbolOf(node));
    // The name after a dot would have the checker work out the type before it.
    else if (ts.isPropertyAccessExpression(node) && !ts.isIdentifier(node.expression))
      visitNames(node.expression);
    else node.forEachChild(visitNames);
  }

  function symbolOf(name: ts.Identifier): ts.Symbol | undefined {
    return ts.isShorthandPropertyAssignment(name.parent)
      ? checker.getShorthandAssignmentValueSymbol(name.parent)
      : checker.getSymbolAtLocation(name);
  }

  function follow(symbol: ts.Symbol | undefined): void {
    for (const declaration of symbol?.declarations ?? []) {
      if (followed.has(declaration) || !isAppFile(declaration.getSourceFile().fileName)) continue;
      followed.add(declaration);
      if (symbol && symbol.flags & ts.SymbolFlags.Alias) {
        addImport(specifierOf(declaration));
        follow(checker.getImmediateAliasedSymbol(symbol));
      } else if (!ts.isSourceFile(declaration)) visitNames(declaration);
    }
  }

  function addImport(specifier: ts.Node | undefined): void {
    if (!specifier || !ts.isStringLiteralLike(specifier)) return;
    packages.add(specifier.text);
    // A name may come through a file of the app that passes on all of a package.
    const file = checker.getSymbolAtLocation(specifier)?.valueDeclaration;
    if (!file || !ts.isSourceFile(file) || followed.has(file)) return;
    followed.add(file);
    for (const each of file.statements) {
      if (ts.isExportDeclaration(each) && !each.exportClause) addImport(each.moduleSpecifier);
    }
  }

  registration?.typeArguments?.forEach(visitNames);
  for (const each of handler ? [...middleware, handler] : middleware) {
    [each, ...ts.getJSDocTags(each)].forEach(visitCode);
    contextTypesOf(each).forEach(visitNames);
  }
  return packages;
}

/** In a handler, that is the request, which the called function may read as well. */
function passesFirstParameter(call: ts.CallExpression): boolean {
  const first = ts.findAncestor(call, ts.isFunctionLike)?.parameters[0]?.name.getText();
  return call.arguments.some((each) => ts.isIdentifier(each) && each.text === first);
}

/** Methods, bodies and private members are no part of what a request or response holds. */
function isNoData(node: ts.Node): boolean {
  if (ts.isBlock(node)) return !ts.isFunctionLike(node.parent) || node.parent.type !== undefined;
  if (ts.isMethodDeclaration(node) || ts.isConstructorDeclaration(node)) return true;
  return (
    ts.isPropertyDeclaration(node) &&
    (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0
  );
}

/** The types that a function gets from around it, as in `const list: RequestHandler<…> = wrap<…>(() => …)`. */
function contextTypesOf({ parent }: ts.Node): ts.Node[] {
  if (ts.isCallExpression(parent)) return [...(parent.typeArguments ?? []), ...contextTypesOf(parent)];
  if (ts.isParenthesizedExpression(parent)) return contextTypesOf(parent);
  const { type } = parent as { type?: ts.TypeNode };
  return type ? [type] : [];
}

function specifierOf(alias: ts.Declaration): ts.Node | undefined {
  const holder = ts.findAncestor(alias, (node) => ts.isStatement(node) || ts.isVariableDeclaration(node));
  if (!holder) return undefined;
  if (ts.isImportDeclaration(holder) || ts.isExportDeclaration(holder)) return holder.moduleSpecifier;
  if (ts.isImportEqualsDeclaration(holder) && ts.isExternalModuleReference(holder.moduleReference)) {
    return holder.moduleReference.expression;
  }
  const value = ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
  return value && ts.isCallExpression(value) ? value.arguments[0] : undefined;
}
