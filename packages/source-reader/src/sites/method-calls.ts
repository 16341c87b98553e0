import ts from 'typescript';
import { isAppFile } from '../program/is-app-file';

/** The methods of a router that can be chained. */
export const ROUTER_METHOD = /^(get|post|put|patch|delete|head|options|all|on|openapi|use|route|basePath)$/;

export function appFilesOf(program: ts.Program): ts.SourceFile[] {
  return program.getSourceFiles().filter((file) => !file.isDeclarationFile && isAppFile(file.fileName));
}

/** Every `something.name(…)` in the app's own files. */
export function methodCalls(program: ts.Program): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node) && calledName(node)) calls.push(node);
    node.forEachChild(visit);
  };
  appFilesOf(program).forEach(visit);
  return calls;
}

export function calledName({ expression }: ts.CallExpression): string {
  return ts.isPropertyAccessExpression(expression) ? expression.name.text : '';
}

/** What a method is called on. */
export function receiverOf(node: ts.Node): ts.Expression | undefined {
  return ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)
    ? node.expression.expression
    : undefined;
}
