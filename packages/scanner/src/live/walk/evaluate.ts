import type {
  AnyNode,
  AssignmentProperty,
  CallExpression,
  MemberExpression,
  NewExpression,
  ObjectExpression,
  Property,
} from 'acorn';
import { bindPattern } from './bind-pattern';
import { loseSight } from './enter';
import { construct, invoke } from './invoke';
import { itemsOf, memberOf, spreadInto } from './members';
import { binary, unary, withFallback } from './operators';
import type { Scope } from './scope';
import { either, fields, keyOf, list, live, NOTHING, truthOf, UNKNOWN, type Value } from './value';

const MAX_STEPS = 30_000;

/** What an expression would give. Whatever it does with the request on the way is noted in the trace. */
export function evaluate(node: AnyNode | null | undefined, scope: Scope): Value {
  const { trace } = scope;
  if (!node) return NOTHING;
  if (++trace.steps > MAX_STEPS) throw new RangeError('The function is too long to follow.');
  const of = (inner: AnyNode | null | undefined): Value => evaluate(inner, scope);
  switch (node.type) {
    case 'Literal':
      return live(node.value);
    case 'Identifier':
      return scope.get(node.name);
    case 'ThisExpression':
      return scope.frame.self;
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return { kind: 'inline', node, scope };
    case 'MemberExpression':
      return memberOf(of(node.object), propertyKeyOf(node, scope), trace);
    case 'ChainExpression':
      return of(node.expression);
    case 'AwaitExpression':
    case 'YieldExpression':
      return of(node.argument);
    case 'SequenceExpression':
      return node.expressions.map(of).at(-1) ?? NOTHING;
    case 'ArrayExpression':
      return list(evaluateAll(node.elements, scope));
    case 'ObjectExpression':
      return evaluateObject(node, scope);
    case 'CallExpression':
    case 'NewExpression':
      return evaluateCall(node, scope);
    case 'UnaryExpression': {
      const value = of(node.argument);
      if (node.operator === 'delete' && value.kind === 'part')
        trace.changed.add([value.in, ...value.path].join('.'));
      return unary(node.operator, value);
    }
    case 'BinaryExpression':
      return binary(node.operator, of(node.left), of(node.right), trace);
    case 'LogicalExpression':
      return withFallback(of(node.left), node.operator, () => of(node.right), trace);
    case 'ConditionalExpression': {
      const truth = truthOf(of(node.test));
      const yes = trace.when(truth, () => of(node.consequent));
      const no = trace.when(truth === undefined ? truth : !truth, () => of(node.alternate));
      return truth === undefined ? either([yes, no]) : truth ? yes : no;
    }
    case 'AssignmentExpression': {
      const operator = node.operator.slice(0, -1);
      let value = of(node.right);
      if (/^(\?\?|\|\||&&)$/.test(operator))
        value = withFallback(of(node.left), operator, () => value, trace);
      else if (operator) value = binary(operator, of(node.left), value, trace);
      bindPattern(node.left, value, scope, 'assign');
      return value;
    }
    case 'UpdateExpression': {
      const old = of(node.argument);
      const value = binary(node.operator.charAt(0), old, live(1), trace);
      if (node.argument.type === 'Identifier') bindPattern(node.argument, value, scope, 'assign');
      return node.prefix ? value : old;
    }
    case 'TemplateLiteral': {
      const values = node.expressions.map(of);
      const texts = values.map(keyOf);
      if (texts.includes(undefined)) return loseSight(values, trace);
      return live(
        node.quasis.map(({ value }, index) => `${value.cooked ?? ''}${texts[index] ?? ''}`).join(''),
      );
    }
    case 'TaggedTemplateExpression':
      return loseSight([of(node.tag), of(node.quasi)], trace);
    case 'ImportExpression':
      return loseSight([of(node.source)], trace);
    case 'ClassExpression':
      throw new RangeError('A class inside a function is not followed.');
    default:
      return UNKNOWN;
  }
}

export function propertyKeyOf(
  node: MemberExpression | Property | AssignmentProperty,
  scope: Scope,
): string | undefined {
  const key = node.type === 'MemberExpression' ? node.property : node.key;
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  return !node.computed && key.type === 'Identifier' ? key.name : keyOf(evaluate(key, scope));
}

function evaluateAll(nodes: readonly (AnyNode | null)[], scope: Scope): Value[] {
  return nodes.flatMap((node) => {
    if (node?.type !== 'SpreadElement') return [evaluate(node, scope)];
    const spread = evaluate(node.argument, scope);
    return itemsOf(spread, scope.trace) ?? [loseSight([spread], scope.trace)];
  });
}

function evaluateObject({ properties }: ObjectExpression, scope: Scope): Value {
  const object = fields();
  for (const property of properties) {
    if (property.type === 'SpreadElement') {
      spreadInto(object, evaluate(property.argument, scope), scope.trace);
      continue;
    }
    const [key, value] = [propertyKeyOf(property, scope), evaluate(property.value, scope)];
    if (key !== undefined && property.kind === 'init') object.fields.set(key, value);
    else object.spreads.push(loseSight([value], scope.trace));
  }
  return object;
}

function evaluateCall(node: CallExpression | NewExpression, scope: Scope): Value {
  let target: AnyNode | undefined = node.callee;
  // Compilers write an imported function as `(0, _module.fn)`.
  if (target.type === 'SequenceExpression' && target.expressions[0]?.type === 'Literal') {
    target = target.expressions.length === 2 ? target.expressions[1] : target;
  }
  let self: Value | undefined;
  let name = target?.type === 'Identifier' ? target.name : undefined;
  if (target?.type === 'MemberExpression')
    [self, name] = [evaluate(target.object, scope), propertyKeyOf(target, scope)];
  // A method of a part, as in `req.body.map(…)`, is no field of it.
  const method = self && (self.kind === 'part' ? UNKNOWN : memberOf(self, name, scope.trace));
  const call = {
    callee: method ?? evaluate(target, scope),
    self,
    name,
    args: evaluateAll(node.arguments, scope),
  };
  return (node.type === 'NewExpression' ? construct : invoke)(call, scope.trace);
}
