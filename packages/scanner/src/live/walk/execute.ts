import type { AnyNode, ForInStatement, ForOfStatement, ForStatement, SwitchStatement } from 'acorn';
import { bindPattern, namesIn } from './bind-pattern';
import { loseSight } from './enter';
import { evaluate } from './evaluate';
import { entriesOf, itemsOf } from './members';
import { binary } from './operators';
import type { Scope } from './scope';
import { live, truthOf, UNKNOWN, type Value } from './value';

/** How a statement is sure to be left, if not by its end. */
type Exit = 'return' | 'break' | 'continue' | undefined;

const MAX_ROUNDS = 50;

/** Walks a statement. Every branch is walked, and the trace is told which of them are sure to run. */
export function execute(node: AnyNode | null | undefined, scope: Scope): Exit {
  const { trace } = scope;
  switch (node?.type) {
    case 'BlockStatement':
      return executeAll(node.body, scope.block());
    case 'VariableDeclaration':
      for (const { id, init } of node.declarations) {
        const mode = node.kind === 'var' && !trace.ruledOut ? 'assign' : 'declare';
        if (init || mode === 'declare') bindPattern(id, evaluate(init, scope), scope, mode);
      }
      return undefined;
    case 'ReturnStatement': {
      const value = evaluate(node.argument, scope);
      scope.frame.returns.push(...(trace.ruledOut && !scope.frame.isRuledOut ? [] : [value]));
      return 'return';
    }
    case 'ThrowStatement':
      loseSight([evaluate(node.argument, scope)], trace);
      return 'return';
    case 'BreakStatement':
      return 'break';
    case 'ContinueStatement':
      return 'continue';
    case 'IfStatement': {
      const truth = truthOf(evaluate(node.test, scope));
      const yes = trace.when(truth, () => execute(node.consequent, scope));
      const no = trace.when(truth === undefined ? truth : !truth, () => execute(node.alternate, scope));
      return truth === undefined ? (yes === no ? yes : undefined) : truth ? yes : no;
    }
    case 'TryStatement': {
      const { handler } = node;
      const exit = execute(node.block, scope);
      const caught = scope.block();
      if (handler?.param) bindPattern(handler.param, UNKNOWN, caught, 'declare');
      const recovery = handler ? trace.when(undefined, () => execute(handler.body, caught)) : exit;
      return execute(node.finalizer, scope) ?? (exit === recovery ? exit : undefined);
    }
    case 'SwitchStatement':
      return executeSwitch(node, scope.block());
    case 'ForOfStatement':
    case 'ForInStatement':
      return executeEach(node, scope);
    case 'ForStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return executeLoop(node, scope.block());
    case 'LabeledStatement':
    case 'WithStatement':
      execute(node.body, scope);
      return undefined;
    case 'ClassDeclaration':
      throw new RangeError('A class inside a function is not followed.');
    default:
      evaluate(node?.type === 'ExpressionStatement' ? node.expression : node, scope);
      return undefined;
  }
}

function executeAll(statements: readonly AnyNode[], scope: Scope): Exit {
  for (const node of statements) {
    if (node.type === 'FunctionDeclaration' && node.id)
      scope.declare(node.id.name, { kind: 'inline', node, scope });
    if (node.type !== 'VariableDeclaration' || node.kind === 'var') continue;
    for (const name of node.declarations.flatMap(({ id }) => namesIn(id))) scope.declare(name, UNKNOWN);
  }
  let exit: Exit;
  for (const node of statements) {
    const own = scope.trace.when(!exit, () => execute(node, scope));
    exit ??= own;
  }
  return exit;
}

function executeSwitch({ discriminant, cases }: SwitchStatement, scope: Scope): Exit {
  const { trace } = scope;
  const subject = evaluate(discriminant, scope);
  const matches = cases.map(({ test }) =>
    test ? truthOf(binary('===', subject, evaluate(test, scope), trace)) : false,
  );
  const isDecided = !matches.includes(undefined);
  const first = matches.includes(true) ? matches.indexOf(true) : cases.findIndex(({ test }) => !test);
  // Compiled for ES5, an async function is a switch whose cases are its steps.
  const isSteps =
    discriminant.type === 'AssignmentExpression' ||
    (discriminant.type === 'MemberExpression' &&
      cases.every(({ test }, index) => test?.type === 'Literal' && test.value === index) &&
      discriminant.property.type === 'Identifier' &&
      discriminant.property.name === 'label');
  let exit: Exit;
  for (const [index, { consequent }] of cases.entries()) {
    const runs = isSteps || (isDecided ? first >= 0 && index >= first && !exit : undefined);
    const own = trace.when(runs, () => executeAll(consequent, scope));
    if (runs && !isSteps) exit = own;
  }
  return exit === 'break' ? undefined : exit;
}

function executeEach(node: ForOfStatement | ForInStatement, scope: Scope): Exit {
  const { trace } = scope;
  const source = evaluate(node.right, scope);
  const items =
    node.type === 'ForOfStatement'
      ? itemsOf(source, trace)
      : entriesOf(source, trace)?.map(([key]) => live(key));
  const round = (item: Value): Exit => {
    const inner = scope.block();
    const pattern = node.left.type === 'VariableDeclaration' ? node.left.declarations[0]?.id : node.left;
    if (pattern) bindPattern(pattern, item, inner, 'declare');
    return execute(node.body, inner);
  };
  if (!items?.length) trace.when(items && false, () => round(loseSight([source], trace)));
  for (const item of items ?? []) {
    const exit = round(item);
    if (exit === 'return' || exit === 'break') break;
  }
  return undefined;
}

type Loop = Pick<ForStatement, 'init' | 'test' | 'update' | 'body'>;

function executeLoop({ init, test, update, body }: Loop, scope: Scope): Exit {
  execute(init, scope);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const truth = truthOf(test ? evaluate(test, scope) : live(true));
    if (truth === false && round) break;
    const exit = scope.trace.when(truth, () => {
      const own = execute(body, scope);
      evaluate(update, scope);
      return own;
    });
    // Only a counted loop is walked round by round.
    if (!truth || !update || exit === 'return' || exit === 'break') break;
  }
  return undefined;
}
