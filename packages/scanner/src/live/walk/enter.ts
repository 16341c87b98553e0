import type { Function as FunctionNode } from 'acorn';
import type { AppFunction } from '../../adapter';
import { targetOf } from '../../closures/target-of';
import { parseFunction } from '../parse-function';
import { bindPattern, declareHoisted } from './bind-pattern';
import { evaluate } from './evaluate';
import { execute } from './execute';
import { Scope } from './scope';
import { locationsBehind } from './spelled-request';
import type { Trace } from './trace';
import {
  contentsOf,
  either,
  list,
  live,
  NOTHING,
  UNKNOWN,
  type Call,
  type Inline,
  type Value,
} from './value';

type Given = Pick<Call, 'args' | 'self'>;

const MAX_DEPTH = 24;
/** Wrappers with the same text may be nested, so a function is no recursion at its second sight. */
const MAX_REPEATS = 3;

/** Walks a live function as if it were called, and gives what it would return. */
export function enter(given: AppFunction, call: Given, trace: Trace): Value {
  const { fn, bound } = targetOf(given);
  const args = [...(bound?.leading.map(live) ?? []), ...call.args];
  trace.entered.push({ fn, args });
  const node = parseFunction(fn)?.node;
  if (!node) return loseSight(args, trace);
  // An arrow function's `this` is not among what the inspector shows. As a class field, it is its owner.
  const self = bound ? live(bound.self) : (call.self ?? UNKNOWN);
  const outer = new Scope({ trace, self, returns: [], closure: () => trace.surroundings.openClosure(fn) });
  const { caller } = trace;
  trace.caller = fn;
  const result = walkBody(node, outer, { args, self });
  trace.caller = caller;
  return result;
}

export function enterInline(inline: Inline, call: Given): Value {
  inline.wasRead ||= !inline.scope.trace.ruledOut;
  return walkBody(inline.node, inline.scope, call);
}

function walkBody(node: FunctionNode, outer: Scope, { args, self = UNKNOWN }: Given): Value {
  const { trace } = outer;
  const repeats = trace.stack.filter((each) => each === node).length;
  if (repeats >= MAX_REPEATS) return loseSight(args, trace);
  if (trace.stack.length >= MAX_DEPTH) throw new RangeError('The calls are nested too deeply to follow.');

  const isArrow = node.type === 'ArrowFunctionExpression';
  const frame = { ...outer.frame, returns: [], isRuledOut: trace.ruledOut, ...(!isArrow && { self }) };
  const scope = new Scope(frame, outer);
  if (!isArrow) scope.declare('arguments', list(args));
  declareHoisted(node, scope);
  trace.stack.push(node);
  for (const [index, parameter] of node.params.entries()) {
    const value = parameter.type === 'RestElement' ? list(args.slice(index)) : (args[index] ?? NOTHING);
    bindPattern(parameter, value, scope, 'declare');
  }
  if (node.body.type !== 'BlockStatement') scope.frame.returns.push(evaluate(node.body, scope));
  else if (!execute(node.body, scope)) scope.frame.returns.push(NOTHING);
  trace.stack.pop();
  return either(scope.frame.returns);
}

/** Values go to code that can't be read. It may read any part among them, and call any function. */
export function loseSight(values: readonly Value[], trace: Trace): Value {
  for (const value of contentsOf(values)) {
    if (value.kind === 'part') trace.reached.add(value.in);
    if (value.kind === 'request') {
      for (const each of locationsBehind(value.path, trace.surroundings.spelling)) trace.reached.add(each);
    }
    if (value.kind === 'inline' && !value.wasRead && !trace.stack.includes(value.node)) {
      loseSight([enterInline(value, { args: value.node.params.map(() => UNKNOWN) })], trace);
    }
  }
  return UNKNOWN;
}
