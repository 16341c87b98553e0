import ts from 'typescript';
import { isAppCode } from '../types/is-app-code';

/** The app's own function that an expression names. One that is only declared, as in an interface, has no body. */
export function calleeOf(
  callee: ts.Expression,
  checker: ts.TypeChecker,
  isNew = false,
): ts.SignatureDeclaration | undefined {
  const type = checker.getTypeAtLocation(callee).getNonNullableType();
  const signatures = isNew ? type.getConstructSignatures() : type.getCallSignatures();
  const declarations = [
    ...(type.getSymbol()?.declarations ?? []),
    ...signatures.map(({ declaration }) => declaration),
  ]
    .filter((declaration) => ts.isFunctionLike(declaration))
    .filter((declaration) => !ts.isJSDocSignature(declaration) && isAppCode(declaration));
  return declarations.find(bodyOf) ?? declarations[0];
}

export function bodyOf(declaration: ts.SignatureDeclaration): ts.Node | undefined {
  return 'body' in declaration ? declaration.body : undefined;
}

/** The parameters that take arguments: `this` is not one. */
export function parametersOf(declaration: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return declaration.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== 'this');
}
