import { closureOf, parseFunction, type AppFunction, type ParsedFunction, type Place } from '@x/scanner';
import type { AnyNode } from 'acorn';
import { forwardingCalls, valueOfCallee } from './forwarding-calls';

/**
 * - `answers`: no request gets past it but as an error, as with a 404 handler or a fallback page.
 * - `refuses`: the same, but it speaks of denying access.
 * - `passes`: it may let a request go on, as a guard does. Whatever can't be told counts as this.
 */
export type Role = 'answers' | 'refuses' | 'passes';

/** What a function's own source says, and the calls whose roles count as its own. */
interface Summary {
  role: Role;
  delegates: ReturnType<typeof forwardingCalls>;
}

const MAX_WRAPPERS = 3;
const DENIES = /\b(401|403|503)\b|unauthori[sz]ed|forbidden/i;
const ERROR_FACTORY = /error|not_?found/i;
const NOT_FOUND = /\b404\b|not[_ ]?found/i;

const summaries = new WeakMap<AppFunction, Summary>();

/** Tells from a function's source whether a request can get past it. */
export function roleOf(fn: AppFunction, depth = MAX_WRAPPERS): Role {
  const summary = summaries.get(fn) ?? summarize(fn);
  summaries.set(fn, summary);
  if (summary.role === 'passes' || !summary.delegates.length) return summary.role;

  const variables = depth > 0 ? closureOf(fn) : undefined;
  const roles = summary.delegates.map((call) => {
    const inner = variables && valueOfCallee(call, variables);
    return typeof inner === 'function' ? roleOf(inner as AppFunction, depth - 1) : 'passes';
  });
  // Only this verdict is safe to keep, since the variable may later hold a guard.
  if (roles.includes('passes')) return (summary.role = 'passes');
  return roles.includes('refuses') ? 'refuses' : summary.role;
}

function summarize(fn: AppFunction): Summary {
  const passes: Summary = { role: 'passes', delegates: [] };
  const parsed = parseFunction(fn);
  if (!parsed || reachesNextUnnamed(parsed)) return passes;

  const next = parsed.node.params[2];
  const delegates = forwardingCalls(fn, parsed);
  const uses = parsed.places.filter(
    ({ node }) => next && node !== next && isNamed(node, parsed.textOf(next)),
  );
  const isHarmless = (use: Place): boolean =>
    delegates.some(({ node }) => node === use.around[0]) || reportsError(use, parsed);
  if (!uses.every(isHarmless)) return passes;
  return { role: DENIES.test(parsed.textOf(parsed.node)) ? 'refuses' : 'answers', delegates };
}

/** By `arguments`, a rest parameter or `req.next`. */
function reachesNextUnnamed({ node, places, textOf }: ParsedFunction): boolean {
  return (
    node.params.some(
      (each, index) => each.type === 'RestElement' || (index === 2 && each.type !== 'Identifier'),
    ) ||
    node.params.some((each) => each.type === 'ObjectPattern' && /\bnext\b/.test(textOf(each))) ||
    places.some(
      ({ node: each }) =>
        isNamed(each, 'arguments') || (each.type === 'MemberExpression' && isNamed(each.property, 'next')),
    )
  );
}

/** Whether this mention of `next` is `next(anError)`, `.catch(next)` or `.sendFile(file, next)`. */
function reportsError({ node, around }: Place, parsed: ParsedFunction): boolean {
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

function isNamed(node: AnyNode | null | undefined, name: string): boolean {
  return node?.type === 'Identifier' && node.name === name;
}
