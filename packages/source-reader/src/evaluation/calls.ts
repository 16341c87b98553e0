import ts from 'typescript';
import { applyOwnDecorators } from './decorators';
import { bindPattern, evaluate, propertyKey } from './expressions';
import { createObject, getMember } from './members';
import { Scope, type Frame } from './scope';
import { executeAll } from './statements';
import {
  choice,
  Choice,
  ClassValue,
  Closure,
  conditionsBetween,
  Getter,
  isNullish,
  isPrimitive,
  likely,
  Native,
  ObjectValue,
  Opaque,
  optionsOf,
  UNKNOWN,
  type Call,
  type Value,
} from './values';

const MAX_DEPTH = 60;
const MAX_RECURSION = 10;
/** A function that has taken this many steps without adding a route is not entered again. */
const MAX_IDLE_STEPS = 150_000;

export function callValue(callee: Value, args: Value[], call: Call): Value {
  const { run } = call;
  run.step();
  if (callee instanceof Choice) {
    const [only, ...others] = callee.options.filter((each) => !isPrimitive(each));
    if (!others.length) return callValue(only, args, call);
    return choice(
      ...[only, ...others].map((each) => run.under(each === only, () => callValue(each, args, call))),
    );
  }
  if (callee instanceof Native) return callee.behaviour(args, call);
  if (callee instanceof ClassValue) return construct(callee, args, call);
  if (!(callee instanceof Closure))
    return callOutside(callee instanceof Opaque ? callee : UNKNOWN, args, call);
  if (!call.isNew) return enter(callee, args, call);

  const self = createObject(run);
  self.prototype = getMember(callee, 'prototype');
  const result = enter(callee, args, { ...call, self });
  return isPrimitive(likely(result)) || result === UNKNOWN ? self : result;
}

function callOutside(callee: Opaque, args: Value[], call: Call): Value {
  const { run, node, isNew = false } = call;
  const result = new Opaque(callee.origin, `${callee.path}()`, callee, callee.name, { args, node });
  result.isObject = isNew;
  run.observer?.calledOutside(result, call);
  for (const library of run.libraries) {
    const modelled = library(result, call);
    if (modelled !== undefined) return modelled;
  }
  const [first] = args;
  // One unknown item stands for all of an unknown list, so that what is lost by it is warned of.
  const isLoop =
    ts.isCallExpression(node) &&
    ts.isPropertyAccessExpression(node.expression) &&
    /^(forEach|map)$/.test(node.expression.name.text);
  if (isLoop && !run.observer && first instanceof Closure && MAY_CONCERN_ROUTES.test(first.node.getText())) {
    return [run.under(true, () => callValue(first, [UNKNOWN, UNKNOWN], { run, node })), UNKNOWN];
  }
  if (!run.observer)
    for (const each of args)
      if (each instanceof Closure) run.callbacks.set(each, { node, name: callee.name });
  return callee === UNKNOWN ? UNKNOWN : result;
}

function enter(callee: Closure, given: Value[], call: Call, callSuper?: Frame['callSuper']): Value {
  const { run } = call;
  const { node, scope: outer, bound } = callee;
  const args = bound ? [...bound.args, ...given] : given;
  if (!node.body || !mayEnter(callee, args, call)) return UNKNOWN;

  const frame: Frame = ts.isArrowFunction(node)
    ? { ...outer.frame, results: [], exports: undefined }
    : { self: bound ? bound.self : call.self, base: callee.base, callSuper, results: [] };
  const scope = new Scope(run, frame, outer);
  const { body } = node;
  const { steps, effects, condition } = run;
  run.stack.push({ callee, node: call.node, condition, isAside: isAside(callee, args, call) });
  try {
    return run.guarded(node, () => {
      if (!ts.isArrowFunction(node)) scope.declare('arguments', args);
      if (ts.isFunctionExpression(node) && node.name) scope.declare(node.name.text, callee);
      bindParameters(node, args, scope);
      if (!ts.isBlock(body)) return evaluate(body, scope);
      const completion = executeAll(body.statements, scope);
      if (completion === 'normal') frame.results.push({ value: undefined, condition: run.condition });
      return node.asteriskToken ? UNKNOWN : joinResults(frame, scope.run.stack.at(-1)?.condition);
    });
  } finally {
    run.stack.pop();
    run.condition = condition;
    const idle = run.effects === effects && !run.observer ? run.steps - steps : 0;
    run.idleSteps.set(node, run.effects === effects ? (run.idleSteps.get(node) ?? 0) + idle : 0);
  }
}

function mayEnter(callee: Closure, args: readonly Value[], call: Call): boolean {
  const { run } = call;
  // Migrations, jobs and the like are most of a start-up, and of what it would take to read it.
  if (run.stack.at(-1)?.isAside && isAside(callee, args, call)) return false;
  if (run.observer?.enters(callee, args) === false) return false;
  const earlier = run.stack.filter((each) => each.callee.node === callee.node);
  // Behind an open question, nothing would ever end the recursion.
  const doubts = new Set(earlier.map(({ condition }) => condition)).size;
  const isEndless = earlier.length >= MAX_RECURSION || doubts > 2 || run.stack.length >= MAX_DEPTH;
  return !isEndless && (run.idleSteps.get(callee.node) ?? 0) < MAX_IDLE_STEPS;
}

const MAY_CONCERN_ROUTES =
  /\bapp\b|App\b|[rR]oute|express|Hono|[sS]erver\b(?!\])|listen|[cC]ontroller|Nest|[pP]lugin|\b(import|require)\(/;

/** Whether a call gives nothing back, is given nothing to change, and has no word of routes in its function. */
function isAside({ node: fn }: Closure, args: readonly Value[], { node, run }: Call): boolean {
  const statement = ts.findAncestor(node.parent, (each) => !ts.isAwaitExpression(each));
  const isDropped = !!statement && ts.isExpressionStatement(statement) && ts.isCallExpression(node);
  const isInert = args.every((each) =>
    optionsOf(each).every((one) => isPrimitive(one) || one instanceof Opaque),
  );
  return isDropped && isInert && !run.observer && !MAY_CONCERN_ROUTES.test(fn.getText());
}

function bindParameters(node: ts.FunctionLikeDeclaration, args: readonly Value[], scope: Scope): void {
  const parameters = node.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== 'this');
  parameters.forEach((parameter, index) => {
    bindPattern(parameter, parameter.dotDotDotToken ? args.slice(index) : args[index], scope);
    const { self } = scope.frame;
    if (self instanceof ObjectValue && ts.isParameterPropertyDeclaration(parameter, node)) {
      self.properties.set(parameter.name.text, scope.get(parameter.name.text));
    }
  });
}

/** An early return is taken for the exception, unless its condition is likely. */
function joinResults({ results }: Frame, start: Frame['results'][number]['condition']): Value {
  const [first, second] = results;
  if (!second) return first ? first.value : UNKNOWN;
  const rank = ({ condition }: (typeof results)[number]): number => {
    const leanings = conditionsBetween(condition, start).map(({ isLikely }) => isLikely);
    return leanings.includes(false) ? 2 : Number(leanings.includes(undefined));
  };
  return choice(...results.toSorted((a, b) => rank(a) - rank(b)).map(({ value }) => value));
}

export function defineClass(node: ts.ClassLikeDeclaration, outer: Scope): ClassValue {
  const { run } = outer;
  const scope = new Scope(run, { self: undefined, results: [] }, outer);
  const type = new ClassValue(node, scope);
  scope.frame.self = type;
  type.madeUnder = run.condition;
  if (node.name) scope.declare(node.name.text, type);
  const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  if (base) {
    type.prototype = likely(evaluate(base.expression, outer)) ?? UNKNOWN;
    type.methods.prototype = getMember(type.prototype, 'prototype');
  }

  for (const member of node.members) {
    const holder = isStatic(member) ? type : type.methods;
    const key = member.name && propertyKey(member.name, scope);
    if (key === undefined) continue;
    if (ts.isMethodDeclaration(member) || ts.isGetAccessor(member)) {
      if (member.body) holder.properties.set(key, defineMethod(member, scope, holder.prototype));
    } else if (ts.isPropertyDeclaration(member) && holder === type) {
      const { initializer } = member;
      holder.properties.set(key, initializer && run.defer(() => evaluate(initializer, scope)));
    }
  }
  for (const block of node.members.filter(ts.isClassStaticBlockDeclaration)) {
    executeAll(block.body.statements, scope.block());
  }
  applyOwnDecorators(type);
  return type;
}

export function defineMethod(
  node: ts.MethodDeclaration | ts.GetAccessorDeclaration,
  scope: Scope,
  base?: Value,
): Closure | Getter {
  const method = new Closure(node, scope, base);
  return ts.isGetAccessor(node)
    ? new Getter((self) => enter(method, [], { run: scope.run, node, self }))
    : method;
}

export function isStatic(member: ts.ClassElement): boolean {
  return (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) !== 0;
}

export function constructorOf({ node }: ClassValue): ts.ConstructorDeclaration | undefined {
  return node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
}

/** A class and those that it extends, as far as they are the app's. */
export function lineageOf(type: Value): ClassValue[] {
  return type instanceof ClassValue ? [type, ...lineageOf(type.prototype)] : [];
}

function construct(type: ClassValue, args: Value[], call: Call): Value {
  const self = createObject(call.run);
  self.prototype = type.methods;
  initialize(type, self, args, call);
  return self;
}

function initialize(type: Value, self: ObjectValue, args: Value[], call: Call): void {
  if (type instanceof Closure) enter(type, args, { ...call, self });
  else if (type instanceof ClassValue) initializeClass(type, self, args, call);
  else if (!isNullish(type)) inherit(self, callValue(type, args, { ...call, isNew: true }));
}

function initializeClass(type: ClassValue, self: ObjectValue, args: Value[], call: Call): void {
  const node = constructorOf(type);
  const callSuper = (passed: Value[]): void => {
    initialize(type.prototype, self, passed, call);
    const scope = new Scope(call.run, { self, base: type.methods.prototype, results: [] }, type.scope);
    for (const field of type.node.members.filter(ts.isPropertyDeclaration)) {
      const key = field.initializer && !isStatic(field) ? propertyKey(field.name, scope) : undefined;
      if (key !== undefined && field.initializer)
        self.properties.set(key, evaluate(field.initializer, scope));
    }
  };
  if (!node) return callSuper(args);
  if (isNullish(type.prototype)) {
    // Fields may use the constructor's parameter properties.
    node.parameters.forEach((parameter, index) => {
      if (ts.isParameterPropertyDeclaration(parameter, node))
        self.properties.set(parameter.name.text, args[index]);
    });
    callSuper([]);
  }
  enter(new Closure(node, type.scope, type.methods.prototype), args, { ...call, self }, callSuper);
}

/** The key under which an instance of a package's class, such as `Hono`, is kept on that of a subclass. */
export const BASE_INSTANCE = '#base';

function inherit(self: ObjectValue, made: Value): void {
  self.properties.set(BASE_INSTANCE, made);
  const methods = self.prototype;
  self.fallback = (key) => {
    let holder = methods;
    while (holder instanceof ObjectValue && !holder.properties.has(key)) holder = holder.prototype;
    const held = holder instanceof ObjectValue ? holder.properties.get(key) : getMember(made, key);
    return held instanceof Getter ? held.get(self) : held;
  };
}

/** Calls a function for each item. An item that may be missing is a condition. */
export function forEachItem<Result>(
  items: readonly Value[],
  { run }: Pick<Call, 'run'>,
  visit: (item: Value, index: number) => Result,
): Result[] {
  return [...items].map((item, index) => {
    run.step();
    if (!(item instanceof Choice) && item !== UNKNOWN) return visit(item, index);
    const sure = item instanceof Choice && item.options.length === 1 ? item.options[0] : item;
    return run.under(true, () => visit(sure, index));
  });
}
