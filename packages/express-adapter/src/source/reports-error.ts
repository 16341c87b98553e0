import type { ParsedFunction, Place } from '@x/scanner';
import type { AnyNode } from 'acorn';
import { isNamed } from './is-named';

const ERROR_FACTORY = /error|not_?found/i;
const NOT_FOUND = /\b404\b|not[_ ]?found/i;

/** Whether this mention of `next` is `next(anError)`, `.catch(next)` or `.sendFile(file, next)`. */
export function reportsError({ node, around }: Place, parsed: ParsedFunction): boolean {
  const [call] = around;
  if (call?.type !== 'CallExpression') return false;
  if (call.callee !== node) return isMethodCall(call, 'catch') || isMethodCall(call, 'sendFile');
  const [argument] = call.arguments;
  if (argument?.type !== 'Identifier') return makesError(argument, parsed);
  return holdsError(argument.name, [call, ...around.slice(1)], parsed);
}

function makesError(node: AnyNode | null | undefined, { node: own, textOf }: ParsedFunction): boolean {
  if (node?.type !== 'CallExpression') return node?.type === 'NewExpression';
  // A function that is given the request may judge it, and find no error.
  const getsRequest = node.arguments.some((each) => own.params.map(textOf).includes(textOf(each)));
  return !getsRequest && ERROR_FACTORY.test(textOf(node.callee)) && NOT_FOUND.test(textOf(node));
}

/** Whether a variable was caught, tested or made as an error, and is never set to anything else. */
function holdsError(name: string, around: readonly AnyNode[], parsed: ParsedFunction): boolean {
  const nodes = parsed.places.map(({ node }) => node);
  if (nodes.some((node) => node.type === 'AssignmentExpression' && isNamed(node.left, name))) return false;
  for (const [index, node] of around.entries()) {
    const inner = around[index - 1];
    if (node.type === 'CatchClause' && isNamed(node.param, name)) return true;
    if (node.type === 'IfStatement' && node.consequent === inner && isNamed(node.test, name)) return true;
    if (node.type === 'LogicalExpression' && node.operator === '&&' && isNamed(node.left, name)) return true;
    if ('params' in node && node.params.some((each) => isNamed(each, name))) {
      return isMethodCall(around[index + 1], 'catch');
    }
  }
  const values = nodes.flatMap((node) =>
    node.type === 'VariableDeclarator' && isNamed(node.id, name) ? [node.init] : [],
  );
  return values.length > 0 && values.every((value) => makesError(value, parsed));
}

function isMethodCall(node: AnyNode | undefined, method: string): boolean {
  return (
    node?.type === 'CallExpression' &&
    node.callee.type === 'MemberExpression' &&
    isNamed(node.callee.property, method)
  );
}
