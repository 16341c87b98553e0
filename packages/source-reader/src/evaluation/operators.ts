import ts from 'typescript';
import {
  choice,
  Choice,
  ClassValue,
  Closure,
  derive,
  isPrimitive,
  likely,
  Native,
  ObjectValue,
  Opaque,
  UNKNOWN,
  type Value,
} from './values';

const { SyntaxKind: Kind } = ts;

/** Longer than any path or description. It keeps a text that doubles in a loop small. */
export const MAX_TEXT = 20_000;

/** Typed for numbers, and as good for the other primitives. */
const OF_PRIMITIVES = new Map<ts.SyntaxKind, (a: number, b: number) => Value>([
  [Kind.PlusToken, (a, b) => a + b],
  [Kind.MinusToken, (a, b) => a - b],
  [Kind.AsteriskToken, (a, b) => a * b],
  [Kind.AsteriskAsteriskToken, (a, b) => a ** b],
  [Kind.SlashToken, (a, b) => a / b],
  [Kind.PercentToken, (a, b) => a % b],
  [Kind.LessThanToken, (a, b) => a < b],
  [Kind.LessThanEqualsToken, (a, b) => a <= b],
  [Kind.GreaterThanToken, (a, b) => a > b],
  [Kind.GreaterThanEqualsToken, (a, b) => a >= b],
]);

export function applyOperator(operator: ts.SyntaxKind, left: Value, right: Value): Value {
  const isStrict =
    operator === Kind.EqualsEqualsEqualsToken || operator === Kind.ExclamationEqualsEqualsToken;
  const isNegated =
    operator === Kind.ExclamationEqualsToken || operator === Kind.ExclamationEqualsEqualsToken;
  if (isStrict || isNegated || operator === Kind.EqualsEqualsToken) {
    const equal = areEqual(likely(left), likely(right), isStrict);
    if (equal === undefined) return UNKNOWN;
    return left instanceof Choice || right instanceof Choice
      ? choice(equal !== isNegated)
      : equal !== isNegated;
  }
  if (operator === Kind.InKeyword) return derive([left, right], hasKey);
  if (operator === Kind.InstanceOfKeyword) return isInstance(left, right);
  const operation = OF_PRIMITIVES.get(operator);
  // A variable that is not set would put "undefined" into a path.
  const isUnset = [left, right].some((each) => each instanceof Choice && likely(each) === undefined);
  if (!operation || isUnset) return UNKNOWN;
  return derive([left, right], (a, b) => {
    const result = isPrimitive(a) && isPrimitive(b) ? operation(a as number, b as number) : UNKNOWN;
    return typeof result === 'string' && result.length > MAX_TEXT ? UNKNOWN : result;
  });
}

function areEqual(a: Value, b: Value, isStrict: boolean): boolean | undefined {
  if (a instanceof Opaque || b instanceof Opaque) {
    const isObject = [a, b].some((each) => each instanceof Opaque && each.isObject);
    return isObject && [a, b].some(isPrimitive) ? false : undefined;
  }
  return isStrict || !isPrimitive(a) || !isPrimitive(b) ? a === b : a == b;
}

export function hasKey(key: Value, owner: Value): Value {
  if (!(owner instanceof ObjectValue) || !isPrimitive(key)) return UNKNOWN;
  if (owner.keys().includes(String(key))) return true;
  return (owner.prototype ?? owner.fallback) ? UNKNOWN : false;
}

function isInstance(value: Value, type: Value): Value {
  if (isPrimitive(value)) return false;
  if (!(value instanceof ObjectValue) || !(type instanceof ClassValue)) return UNKNOWN;
  let holder = value.prototype;
  for (let depth = 0; holder instanceof ObjectValue && holder !== type.methods && depth < 30; depth++) {
    holder = holder.prototype;
  }
  return holder === type.methods;
}

export function typeOf(value: Value): Value {
  return derive([value], (known) =>
    known instanceof Closure || known instanceof ClassValue || known instanceof Native
      ? 'function'
      : typeof known,
  );
}
