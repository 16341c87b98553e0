import type { AppFunction } from '@x/scanner';
import ts from 'typescript';

/** Babel moves the body of an async function elsewhere, and leaves only this. */
const FORWARDS = /^[^{]*\{\s*return \w+\.apply\(this, arguments\);?\s*\}$/;

/**
 * How much of a declaration shows in a running function, from 0 to 1. It counts the names after dots and in quotes,
 * which compilers and minifiers leave alone.
 */
export function resemblance(declaration: ts.FunctionLikeDeclaration, live: AppFunction): number {
  const text = Function.prototype.toString.call(live);
  if (FORWARDS.test(text) || text.endsWith('{ [native code] }')) return 1;
  const words = new Set(text.match(/[\p{ID_Continue}$#]+/gu));
  const names = new Set<string>();
  const visit = (node: ts.Node): void => {
    if (ts.isPropertyAccessExpression(node)) names.add(node.name.text);
    if (ts.isStringLiteral(node) && /^\w+$/.test(node.text)) names.add(node.text);
    if (!ts.isTypeNode(node)) node.forEachChild(visit);
  };
  if (declaration.body) visit(declaration.body);
  return names.size ? [...names].filter((name) => words.has(name)).length / names.size : 1;
}
