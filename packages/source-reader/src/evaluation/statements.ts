import ts from 'typescript';
import { defineClass, forEachItem } from './calls';
import { assign, bindPattern, evaluate, opposite, propertyKey, unwrap } from './expressions';
import { createObject, getMember } from './members';
import { declareExports, declareImports } from './module-syntax';
import { applyOperator } from './operators';
import { Scope } from './scope';
import {
  Choice,
  Closure,
  Getter,
  itemsOf,
  likely,
  nestCondition,
  ObjectValue,
  Opaque,
  truthOf,
  UNKNOWN,
  type Value,
} from './values';

/** How a statement ends. After `throw` the caller goes on, since the evaluation may be wrong about it. */
export type Completion = 'normal' | 'return' | 'break' | 'continue' | 'throw';

const MAX_TURNS = 1000;
/** A loop that counts nothing ends after so many turns that add no route. */
const MAX_IDLE_TURNS = 4;

export function executeAll(statements: readonly ts.Statement[], scope: Scope): Completion {
  hoist(statements, scope);
  for (const statement of statements) {
    const completion = execute(statement, scope);
    if (completion !== 'normal') return completion;
  }
  return 'normal';
}

/** Reads a file or a namespace. It goes on past a `throw`, which there is a check of the app's settings. */
export function executeModule(statements: readonly ts.Statement[], scope: Scope): void {
  hoist(statements, scope);
  for (const statement of statements) declareExports(statement, scope);
  for (const statement of statements) declareImports(statement, scope);
  for (const statement of statements) scope.run.guarded(statement, () => execute(statement, scope));
}

function hoist(statements: readonly ts.Statement[], scope: Scope): void {
  for (const each of statements) {
    if (ts.isFunctionDeclaration(each) && each.body) {
      scope.declare(each.name?.text ?? 'default', new Closure(each, scope));
    }
  }
}

function execute(node: ts.Statement, scope: Scope): Completion {
  const { run, frame } = scope;
  run.step();
  if (ts.isExpressionStatement(node)) {
    const value = evaluate(node.expression, scope);
    return value instanceof Opaque && value.path === 'process.exit()' ? 'throw' : 'normal';
  }
  if (ts.isReturnStatement(node)) {
    const value = node.expression && evaluate(node.expression, scope);
    frame.results.push({ value, condition: run.condition });
    return 'return';
  }
  if (ts.isIfStatement(node)) {
    const { thenStatement, elseStatement } = node;
    return branch(evaluate(node.expression, scope), scope, [
      () => execute(thenStatement, scope),
      () => (elseStatement ? execute(elseStatement, scope) : 'normal'),
    ]);
  }
  if (ts.isBlock(node)) return executeAll(node.statements, scope.block());
  if (ts.isTryStatement(node)) return executeTry(node, scope);
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return executeForEach(node, scope);
  if (ts.isForStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node))
    return executeLoop(node, scope);
  if (ts.isSwitchStatement(node)) return executeSwitch(node, scope);
  if (ts.isLabeledStatement(node)) return execute(node.statement, scope);
  if (ts.isThrowStatement(node)) return 'throw';
  if (ts.isBreakStatement(node)) return 'break';
  if (ts.isContinueStatement(node)) return 'continue';
  declare(node, scope);
  return 'normal';
}

function declare(node: ts.Statement, scope: Scope): void {
  const { run, frame } = scope;
  const isAmbient =
    ts.canHaveModifiers(node) && node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword);
  if (isAmbient) return;
  if (ts.isVariableStatement(node)) declareVariables(node.declarationList, scope);
  else if (ts.isClassDeclaration(node)) scope.declare(node.name?.text ?? 'default', defineClass(node, scope));
  else if (ts.isEnumDeclaration(node)) scope.declare(node.name.text, defineEnum(node, scope));
  else if (ts.isExportAssignment(node)) {
    const value = evaluate(node.expression, scope);
    const [holder, key] = node.isExportEquals ? [scope.get('module'), 'exports'] : [frame.exports, 'default'];
    if (holder instanceof ObjectValue) holder.properties.set(key, value);
  } else if (ts.isModuleDeclaration(node) && node.body && ts.isModuleBlock(node.body)) {
    const merged = scope.has(node.name.text) ? scope.get(node.name.text) : undefined;
    const exports = merged instanceof ObjectValue ? merged : createObject(run);
    scope.declare(node.name.text, exports);
    executeModule(node.body.statements, new Scope(run, { self: undefined, results: [], exports }, scope));
  }
}

function declareVariables(list: ts.VariableDeclarationList, scope: Scope): void {
  const isVar = !(list.flags & ts.NodeFlags.BlockScoped);
  const home = isVar ? scope.ofFunction : scope;
  for (const { name, initializer } of list.declarations) {
    if (initializer && deferRequire(name, initializer, home)) continue;
    bindPattern({ name }, initializer && evaluate(initializer, scope), scope, home);
  }
}

/** Like an import, `const { a } = require('./a')` at the top of a file loads nothing until `a` is used. */
function deferRequire(name: ts.BindingName, initializer: ts.Expression, scope: Scope): boolean {
  const call = unwrap(initializer);
  if (!scope.frame.exports || isTried(call) || !ts.isCallExpression(call) || ts.isArrayBindingPattern(name))
    return false;
  const [specifier] = call.arguments;
  const isRequire = ts.isIdentifier(call.expression) && call.expression.text === 'require';
  if (!isRequire || !specifier || !ts.isStringLiteralLike(specifier)) return false;
  const elements = ts.isIdentifier(name) ? [] : name.elements;
  if (elements.some((each) => !ts.isIdentifier(each.name) || (each.dotDotDotToken ?? each.initializer)))
    return false;

  const load = scope.run.modules.defer(specifier);
  if (ts.isIdentifier(name)) scope.declare(name.text, new Getter(load));
  for (const element of elements) {
    const key = propertyKey((element.propertyName ?? element.name) as ts.PropertyName, scope) ?? '';
    scope.declare(element.name.getText(), new Getter(() => getMember(load(), key)));
  }
  return true;
}

function defineEnum({ members }: ts.EnumDeclaration, outer: Scope): ObjectValue {
  const object = new ObjectValue();
  const scope = outer.block();
  let value: Value = -1;
  for (const { name, initializer } of members) {
    const key = propertyKey(name, scope) ?? '';
    value = initializer ? evaluate(initializer, scope) : applyOperator(ts.SyntaxKind.PlusToken, value, 1);
    object.properties.set(key, value);
    scope.declare(key, value);
  }
  return object;
}

/** Where the test is not settled, both branches are read. If one leaves, what follows hangs on the other. */
function branch(test: Value, { run }: Scope, [yes, no]: [() => Completion, () => Completion]): Completion {
  const truth = truthOf(test);
  if (truth !== undefined) return truth ? yes() : no();
  const leaning = truthOf(likely(test));
  const [first, second] = [run.under(leaning, yes), run.under(opposite(leaning), no)];
  if (first === second || second === 'throw') return first;
  if (first === 'throw') return second;
  if (first !== 'normal' && second !== 'normal') return 'continue';
  run.condition = nestCondition(run.condition, (first === 'normal' ? leaning : opposite(leaning)) ?? true);
  return 'normal';
}

/** Leaves a `try` block that loads a file which is not there, such as an optional plugin. */
export class MissingFile extends Error {}

export function isTried(node: ts.Node): boolean {
  const isTryBlock = (each: ts.Node): boolean =>
    ts.isTryStatement(each.parent) && each.parent.tryBlock === each;
  return !!ts.findAncestor(node, (each) =>
    ts.isFunctionLike(each) || ts.isSourceFile(each) ? 'quit' : isTryBlock(each),
  );
}

/** Start-up is taken to succeed, so `catch` is read only after a `throw` or a missing file. */
function executeTry({ tryBlock, catchClause, finallyBlock }: ts.TryStatement, scope: Scope): Completion {
  let completion: Completion = 'throw';
  try {
    completion = execute(tryBlock, scope);
  } catch (error) {
    if (!(error instanceof MissingFile)) throw error;
  }
  if (completion === 'throw' && catchClause) {
    const caught = scope.block();
    if (catchClause.variableDeclaration) bindPattern(catchClause.variableDeclaration, UNKNOWN, caught);
    completion = execute(catchClause.block, caught);
  }
  if (finallyBlock) execute(finallyBlock, scope);
  return completion;
}

/** One turn of a loop. A `continue` that may have been taken holds for that turn only. */
function turn(body: ts.Statement, scope: Scope): Completion {
  const { run, frame } = scope;
  const [condition, results] = [run.condition, frame.results.length];
  const completion = execute(body, scope);
  if (frame.results.length === results) run.condition = condition;
  return completion === 'continue' ? 'normal' : completion;
}

function executeForEach(node: ts.ForOfStatement | ts.ForInStatement, outer: Scope): Completion {
  const { initializer, statement } = node;
  const source = evaluate(node.expression, outer);
  let completion = 'normal' as Completion;
  forEachItem(ts.isForOfStatement(node) ? itemsOf(source) : keysOf(source), outer, (item) => {
    if (completion !== 'normal') return;
    const scope = outer.block();
    const { condition } = outer.run;
    if (!ts.isVariableDeclarationList(initializer)) assign(initializer, item, scope);
    else for (const { name } of initializer.declarations) bindPattern({ name }, item, scope);
    const ended = turn(statement, scope);
    const mayBeSkipped = item instanceof Opaque || (condition?.isLikely && source instanceof Choice);
    if (!mayBeSkipped) completion = ended;
  });
  return completion === 'break' ? 'normal' : completion;
}

export function keysOf(value: Value): Value[] {
  const owner = likely(value);
  if (Array.isArray(owner)) return owner.map((_, index) => String(index));
  if (owner instanceof ObjectValue)
    return [...owner.keys(), ...(owner.prototype === UNKNOWN ? [UNKNOWN] : [])];
  return owner instanceof Opaque ? [UNKNOWN] : [];
}

function executeLoop(node: ts.ForStatement | ts.WhileStatement | ts.DoStatement, outer: Scope): Completion {
  const scope = outer.block();
  const { run } = scope;
  const { initializer, condition, incrementor } = ts.isForStatement(node)
    ? node
    : { initializer: undefined, condition: node.expression, incrementor: undefined };
  if (initializer && ts.isVariableDeclarationList(initializer)) declareVariables(initializer, scope);
  else if (initializer) evaluate(initializer, scope);

  const { effects } = run;
  for (let turns = 0; turns < MAX_TURNS; turns++) {
    const test = !condition || (ts.isDoStatement(node) && !turns) || evaluate(condition, scope);
    const truth = truthOf(likely(test));
    // A counter or a list ends a loop surely. Anything else, such as `while (!this.stopped)`, may never do so.
    const counts =
      test === true && (!!incrementor || /\.(length|size)\b|[<>]/.test(condition?.getText() ?? ''));
    if (truth === false || (!counts && turns >= MAX_IDLE_TURNS && run.effects === effects)) return 'normal';
    if (truth === undefined) {
      run.under(undefined, () => turn(node.statement, scope));
      return 'normal';
    }
    const completion = turn(node.statement, scope);
    if (completion !== 'normal') return completion === 'break' ? 'normal' : completion;
    if (incrementor) evaluate(incrementor, scope);
  }
  if (run.effects > effects)
    run.warn(node, 'This loop is too long to follow to its end, so routes may be missing.');
  return 'normal';
}

function executeSwitch({ expression, caseBlock: { clauses } }: ts.SwitchStatement, outer: Scope): Completion {
  const scope = outer.block();
  const subject = evaluate(expression, scope);
  const executeFrom = (start: number): Completion => {
    const statements = start < 0 ? [] : clauses.slice(start).flatMap((clause) => clause.statements);
    const completion = executeAll(statements, scope);
    return completion === 'break' ? 'normal' : completion;
  };
  const tryClause = (index: number): Completion => {
    const clause = clauses[index];
    if (!clause) return executeFrom(clauses.findIndex(ts.isDefaultClause));
    if (ts.isDefaultClause(clause)) return tryClause(index + 1);
    const test = applyOperator(
      ts.SyntaxKind.EqualsEqualsEqualsToken,
      subject,
      evaluate(clause.expression, scope),
    );
    return branch(test, scope, [() => executeFrom(index), () => tryClause(index + 1)]);
  };
  return tryClause(0);
}
