import { types } from 'node:util';
import { parseFunction, type AppFunction, type ParsedFunction, type Place } from '@x/scanner';
import type { AnyNode, CallExpression } from 'acorn';

/** A call by which a function hands on its own parameters, such as `router(req, res, next)`. */
export interface ForwardingCall {
  node: CallExpression;
  /** The source of what is called. */
  text: string;
  /** What is called, as a variable from outside and its properties. Anything computed has none. */
  names: string[] | undefined;
  isWholeBody: boolean;
}

const PLAIN_NESTING = ['ExpressionStatement', 'ReturnStatement', 'AwaitExpression'];

export function forwardingCalls(fn: AppFunction, parsed = parseFunction(fn)): ForwardingCall[] {
  if (!parsed?.node.params.length) return [];
  const { node: own, places, textOf } = parsed;
  const parameters = own.params.map(textOf).join();
  return places.flatMap((place) => {
    const { node } = place;
    if (node.type !== 'CallExpression' || node.arguments.map(textOf).join() !== parameters) return [];
    if (own.params.length < 3 && !parameters.startsWith('...')) return [];
    const names = namesOf(node.callee);
    const isLocal = places.some((each) => declares(each, names?.[0], parsed));
    return {
      node,
      text: textOf(node.callee),
      names: isLocal ? undefined : names,
      isWholeBody: isWholeBody(place),
    };
  });
}

/** The value that a call would call, as far as it can be read without running a getter. */
export function valueOfCallee(
  { names = [] }: ForwardingCall,
  variables: ReadonlyMap<string, unknown>,
): unknown {
  const [variable = '', ...properties] = names;
  return properties.reduce((owner, name, index) => {
    if (!owner || types.isProxy(owner)) return undefined;
    // `router.handle(…)` is `router(…)`.
    if (name === 'handle' && typeof owner === 'function' && 'use' in owner && index === properties.length - 1)
      return owner;
    return Object.getOwnPropertyDescriptor(owner, name)?.value as unknown;
  }, variables.get(variable));
}

function namesOf(callee: AnyNode | undefined): string[] | undefined {
  if (callee?.type === 'Identifier') return [callee.name];
  // Compilers write an imported function as `(0, routes.default)`.
  if (callee?.type === 'SequenceExpression' && callee.expressions[0]?.type === 'Literal') {
    return callee.expressions.length === 2 ? namesOf(callee.expressions[1]) : undefined;
  }
  if (callee?.type !== 'MemberExpression' || callee.computed) return undefined;
  const [owner, property] = [namesOf(callee.object), namesOf(callee.property)];
  return owner && property && [...owner, ...property];
}

function declares({ node }: Place, name: string | undefined, { textOf }: ParsedFunction): boolean {
  const bound = [
    ...('params' in node ? node.params : []),
    ...(node.type === 'VariableDeclarator' || node.type === 'FunctionDeclaration' ? [node.id] : []),
  ];
  return bound.some(
    (each) =>
      each &&
      textOf(each)
        .split(/[^\w$]+/)
        .some((word) => word === name),
  );
}

function isWholeBody({ around }: Place): boolean {
  return around
    .slice(0, -1)
    .every((node) =>
      node.type === 'BlockStatement' ? node.body.length === 1 : PLAIN_NESTING.includes(node.type),
    );
}
