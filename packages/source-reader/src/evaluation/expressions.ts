import ts from 'typescript';
import { listConditions } from './built-in-methods';
import { BASE_INSTANCE, callValue, defineClass, defineMethod } from './calls';
import { copyProperties, createObject, entriesOf, getMember, setMember } from './members';
import { applyOperator, typeOf } from './operators';
import type { Scope } from './scope';
import {
  choice,
  Choice,
  Closure,
  derive,
  isNullish,
  isPrimitive,
  itemsOf,
  likely,
  Native,
  ObjectValue,
  Opaque,
  optionsOf,
  truthOf,
  UNKNOWN,
  type Value,
} from './values';

const { SyntaxKind: Kind } = ts;

const CONSTANTS = new Map<ts.SyntaxKind, Value>([
  [Kind.TrueKeyword, true],
  [Kind.FalseKeyword, false],
  [Kind.NullKeyword, null],
  [Kind.OmittedExpression, undefined],
]);

export function evaluate(given: ts.Expression, scope: Scope): Value {
  scope.run.step();
  const node = unwrap(given);
  if (ts.isIdentifier(node)) return scope.get(node.text);
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node))
    return access(node, scope).value;
  if (ts.isCallExpression(node)) return evaluateCall(node, scope);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return new Closure(node, scope);
  if (ts.isObjectLiteralExpression(node)) return evaluateObject(node, scope);
  if (ts.isArrayLiteralExpression(node)) return evaluateList(node.elements, scope);
  if (ts.isBinaryExpression(node)) return evaluateBinary(node, scope);
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isNewExpression(node)) {
    const callee = evaluate(node.expression, scope);
    return callValue(callee, evaluateList(node.arguments ?? [], scope), {
      run: scope.run,
      node,
      isNew: true,
    });
  }
  if (ts.isTemplateExpression(node)) {
    const parts = node.templateSpans.flatMap(({ expression, literal }) => [
      evaluate(expression, scope),
      literal.text,
    ]);
    return parts.reduce((text, part) => applyOperator(Kind.PlusToken, text, part), node.head.text);
  }
  if (ts.isConditionalExpression(node)) return evaluateConditional(node, scope);
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
    return evaluateUnary(node, scope);
  if (ts.isTypeOfExpression(node)) return typeOf(evaluate(node.expression, scope));
  if (ts.isClassExpression(node)) return defineClass(node, scope);
  if (ts.isRegularExpressionLiteral(node)) return regExpOf(node.text);
  if (ts.isMetaProperty(node)) return scope.get('import.meta');
  if (ts.isVoidExpression(node)) return void evaluate(node.expression, scope);
  if (ts.isDeleteExpression(node)) return evaluateDelete(node, scope);
  if (node.kind === Kind.ThisKeyword) return scope.frame.self;
  if (node.kind === Kind.SuperKeyword) return scope.frame.base;
  return CONSTANTS.has(node.kind) ? CONSTANTS.get(node.kind) : UNKNOWN;
}

/** Leaves out what changes no value. A promise is taken for what it resolves to. */
export function unwrap(node: ts.Expression): ts.Expression {
  const isTransparent =
    ts.isParenthesizedExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isExpressionWithTypeArguments(node);
  return isTransparent ? unwrap(node.expression) : node;
}

function regExpOf(literal: string): Value {
  const end = literal.lastIndexOf('/');
  try {
    return new RegExp(literal.slice(1, end), literal.slice(end + 1));
  } catch {
    return UNKNOWN;
  }
}

type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

function access(node: Access, scope: Scope): { owner: Value; value: Value } {
  const isSuper = node.expression.kind === Kind.SuperKeyword;
  const { self, base } = scope.frame;
  let owner = evaluate(node.expression, scope);
  if (isSuper && base instanceof Opaque && self instanceof ObjectValue) {
    owner = self.properties.has(BASE_INSTANCE) ? getMember(self, BASE_INSTANCE) : base;
  }
  if (isNullish(owner) && ts.isOptionalChain(node)) return { owner, value: undefined };
  const key = keyOf(node, scope);
  const value = derive([key], (name) => (isPrimitive(name) ? getMember(owner, String(name)) : UNKNOWN));
  return { owner: isSuper ? self : owner, value };
}

function keyOf(node: Access, scope: Scope): Value {
  return ts.isPropertyAccessExpression(node) ? node.name.text : evaluate(node.argumentExpression, scope);
}

export function propertyKey(name: ts.PropertyName, scope: Scope): string | undefined {
  if (!ts.isComputedPropertyName(name)) return name.text;
  const key = likely(evaluate(name.expression, scope));
  // As in `[Segments.BODY]`, whose name is all that is known of it.
  if (key instanceof Opaque) return key.origin && !key.call ? key.path : undefined;
  return isPrimitive(key) ? String(key) : undefined;
}

function evaluateCall(node: ts.CallExpression, scope: Scope): Value {
  const { run, frame } = scope;
  const target = unwrap(node.expression);
  if (target.kind === Kind.SuperKeyword) {
    frame.callSuper?.(evaluateList(node.arguments, scope));
    return undefined;
  }
  if (target.kind === Kind.ImportKeyword) {
    return run.modules.importNamespace(evaluateList(node.arguments, scope)[0], node);
  }
  const isMethod = ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target);
  const { owner, value: callee } = isMethod
    ? access(target, scope)
    : { owner: undefined, value: evaluate(target, scope) };
  if (isNullish(callee) && ts.isOptionalChain(node)) return undefined;
  const args = evaluateList(node.arguments, scope);
  const call = { run, node, self: owner };

  const name = ts.isPropertyAccessExpression(target) ? target.name.text : '';
  const isOwnMethod = optionsOf(callee).some((each) => each instanceof Closure || each instanceof Native);
  if (isOwnMethod || !/^(then|catch|finally)$/.test(name)) return callValue(callee, args, call);
  if (name === 'catch' || isNullish(args[0])) return owner;
  const result = callValue(args[0], [owner], { run, node });
  return name === 'then' ? result : owner;
}

export function evaluateList(nodes: readonly ts.Expression[], scope: Scope): Value[] {
  const values: Value[] = [];
  for (const node of nodes) {
    const items = ts.isSpreadElement(node)
      ? itemsOf(evaluate(node.expression, scope))
      : [evaluate(node, scope)];
    scope.run.step(items.length);
    for (const item of items) values.push(item);
  }
  if (scope.run.condition) listConditions.set(values, scope.run.condition);
  return values;
}

function evaluateObject(node: ts.ObjectLiteralExpression, scope: Scope): ObjectValue {
  const { run } = scope;
  const object = createObject(run);
  // A decorator's options name much that has no bearing on routes, and each name would load a file.
  const isDeferred = ts.isCallExpression(node.parent) && ts.isDecorator(node.parent.parent);
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      copyProperties(object, evaluate(property.expression, scope), run);
      continue;
    }
    const key = propertyKey(property.name, scope);
    if (key === undefined) object.prototype = UNKNOWN;
    else if (ts.isShorthandPropertyAssignment(property)) object.properties.set(key, scope.peek(key));
    else if (ts.isPropertyAssignment(property)) {
      const read = (): Value => evaluate(property.initializer, scope);
      object.properties.set(key, isDeferred ? run.defer(read) : read());
    } else if (!ts.isSetAccessor(property)) object.properties.set(key, defineMethod(property, scope));
  }
  return object;
}

function evaluateConditional(
  { condition, whenTrue, whenFalse }: ts.ConditionalExpression,
  scope: Scope,
): Value {
  const test = evaluate(condition, scope);
  const truth = truthOf(test);
  if (truth !== undefined) return evaluate(truth ? whenTrue : whenFalse, scope);
  const leaning = truthOf(likely(test));
  const yes = scope.run.under(leaning, () => evaluate(whenTrue, scope));
  const no = scope.run.under(opposite(leaning), () => evaluate(whenFalse, scope));
  return leaning === false ? choice(no, yes) : choice(yes, no);
}

export function opposite(truth: boolean | undefined): boolean | undefined {
  return truth === undefined ? undefined : !truth;
}

/** For each short-circuiting operator, whether a left side is the result. */
const SHORT_CIRCUITS = new Map<string, (left: Value) => boolean | undefined>([
  ['||', truthOf],
  ['&&', (left) => opposite(truthOf(left))],
  ['??', (left) => ((truthOf(left) ?? isPrimitive(left)) ? !isNullish(left) : undefined)],
]);

function evaluateBinary({ left, right, operatorToken: { kind } }: ts.BinaryExpression, scope: Scope): Value {
  if (kind === Kind.EqualsToken) return assign(left, evaluate(right, scope), scope);
  const first = evaluate(left, scope);
  if (kind === Kind.CommaToken) return evaluate(right, scope);
  const isAssignment = kind >= Kind.FirstAssignment && kind <= Kind.LastAssignment;
  const keeps = SHORT_CIRCUITS.get(ts.tokenToString(kind)?.slice(0, 2) ?? '');
  const result = keeps
    ? shortCircuit(first, keeps, right, scope)
    : applyOperator(kind === Kind.PlusEqualsToken ? Kind.PlusToken : kind, first, evaluate(right, scope));
  return isAssignment ? assign(left, result, scope) : result;
}

function shortCircuit(
  first: Value,
  keeps: (left: Value) => boolean | undefined,
  right: ts.Expression,
  scope: Scope,
): Value {
  const isKept = keeps(first);
  if (isKept !== undefined) return isKept ? first : evaluate(right, scope);
  const leaning = keeps(likely(first));
  const second = scope.run.under(opposite(leaning), () => evaluate(right, scope));
  const kept = optionsOf(first).filter((each) => keeps(each) !== false);
  // `unknown && false` is falsy either way, and `unknown && true` is as unknown as before.
  const isAnd = keeps(false) === true && keeps(true) === false;
  if (isAnd && leaning === undefined && isPrimitive(likely(second))) return likely(second) ? UNKNOWN : second;
  if (leaning === undefined && likely(second) === false) return UNKNOWN;
  return leaning ? choice(...kept, second) : choice(second, ...kept);
}

function evaluateUnary(node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression, scope: Scope): Value {
  const value = evaluate(node.operand, scope);
  const { operator } = node;
  if (operator === Kind.ExclamationToken) {
    return (
      opposite(truthOf(value)) ?? (truthOf(likely(value)) === undefined ? UNKNOWN : choice(!likely(value)))
    );
  }
  const number = derive([value], (known) => (isPrimitive(known) ? Number(known) : UNKNOWN));
  if (operator === Kind.PlusToken) return number;
  if (operator === Kind.MinusToken) return applyOperator(Kind.MinusToken, 0, number);
  if (operator === Kind.TildeToken) return derive([number], (known) => ~Number(known));
  const changed = applyOperator(Kind.PlusToken, number, operator === Kind.PlusPlusToken ? 1 : -1);
  assign(node.operand, changed, scope);
  return ts.isPrefixUnaryExpression(node) ? changed : number;
}

function evaluateDelete({ expression }: ts.DeleteExpression, scope: Scope): Value {
  if (!ts.isPropertyAccessExpression(expression) && !ts.isElementAccessExpression(expression)) return true;
  const [owner, key] = [evaluate(expression.expression, scope), keyOf(expression, scope)];
  const isSure = owner instanceof ObjectValue && owner.madeUnder === scope.run.condition;
  if (isSure && typeof key === 'string') owner.properties.delete(key);
  return true;
}

export function assign(given: ts.Expression, value: Value, scope: Scope): Value {
  const target = unwrap(given);
  if (ts.isIdentifier(target)) scope.set(target.text, value);
  else if (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) {
    const [owner, key] = [evaluate(target.expression, scope), likely(keyOf(target, scope))];
    if (isPrimitive(key)) setMember(owner, String(key), value, scope.run);
    else if (owner instanceof ObjectValue) owner.prototype ??= UNKNOWN;
  } else if (ts.isArrayLiteralExpression(target)) {
    target.elements.forEach((element, index) => assign(element, getMember(value, String(index)), scope));
  } else if (ts.isObjectLiteralExpression(target)) {
    for (const property of target.properties) {
      const key = property.name && propertyKey(property.name, scope);
      const inner = ts.isPropertyAssignment(property) ? property.initializer : property.name;
      if (key !== undefined && inner && ts.isExpression(inner)) assign(inner, getMember(value, key), scope);
    }
  }
  return value;
}

type Binding = ts.ParameterDeclaration | ts.BindingElement | Pick<ts.VariableDeclaration, 'name'>;

/** Declares the names of a variable or a parameter. An `initializer` is a default. */
export function bindPattern(binding: Binding, given: Value, scope: Scope, home = scope): void {
  const { name } = binding;
  const fallback = 'initializer' in binding ? binding.initializer : undefined;
  let value = given;
  if (fallback && optionsOf(given).includes(undefined)) {
    const options = optionsOf(given).map((each) => (each === undefined ? evaluate(fallback, scope) : each));
    value = given instanceof Choice ? choice(...options) : options[0];
  }
  if (ts.isIdentifier(name)) return home.declare(name.text, value);

  const taken = new Set<string | undefined>();
  name.elements.forEach((element, index) => {
    if (ts.isOmittedExpression(element)) return;
    if (element.dotDotDotToken) {
      const rest = ts.isArrayBindingPattern(name) ? itemsOf(value).slice(index) : restOf(value, taken, scope);
      return bindPattern(element, rest, scope, home);
    }
    const key = ts.isArrayBindingPattern(name)
      ? String(index)
      : propertyKey((element.propertyName ?? element.name) as ts.PropertyName, scope);
    taken.add(key);
    bindPattern(element, key === undefined ? UNKNOWN : getMember(value, key), scope, home);
  });
}

function restOf(value: Value, taken: ReadonlySet<string | undefined>, { run }: Scope): Value {
  if (!(likely(value) instanceof ObjectValue)) return value instanceof Opaque ? value : UNKNOWN;
  return createObject(run, Object.fromEntries(entriesOf(value).filter(([key]) => !taken.has(key))));
}
