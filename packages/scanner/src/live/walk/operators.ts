import { isObject } from '../peek';
import { loseSight } from './enter';
import { memberOf } from './members';
import type { Trace } from './trace';
import { either, isNullish, keyOf, live, NOTHING, truthOf, UNKNOWN, type Value } from './value';

/** `left || right`, `left ?? right` or `left && right`. */
export function withFallback(left: Value, operator: string, right: () => Value, trace: Trace): Value {
  const truth = operator === '??' ? isPresent(left) : truthOf(left);
  const takesRight = truth === undefined ? undefined : truth === (operator === '&&');
  const other = trace.when(takesRight, right);
  if (takesRight !== undefined) return takesRight ? other : left;
  if (operator === '&&') return truthOf(other) === false ? other : either([UNKNOWN, other]);
  if (left.kind !== 'part') return either([left, other]);
  loseSight([other], trace);
  return { ...left, defaulted: true };
}

function isPresent(value: Value): boolean | undefined {
  return value.kind === 'live' ? !isNullish(value) : truthOf(value) || undefined;
}

export function unary(operator: string, operand: Value): Value {
  if (operator === 'void') return NOTHING;
  if (operator === 'typeof') return typeOf(operand);
  if (operator === '!') return truthOf(operand) === undefined ? UNKNOWN : live(!truthOf(operand));
  if (operator === '+' && operand.kind === 'part') return operand;
  return operator === '-' && operand.kind === 'live' && typeof operand.value === 'number'
    ? live(-operand.value)
    : UNKNOWN;
}

function typeOf(value: Value): Value {
  if (value.kind === 'live') return live(typeof value.value);
  if (value.kind === 'inline') return live('function');
  return truthOf(value) && value.kind !== 'either' ? live('object') : UNKNOWN;
}

export function binary(operator: string, left: Value, right: Value, trace: Trace): Value {
  if (operator === 'in') return has(right, keyOf(left), trace);
  if (operator === 'instanceof') return UNKNOWN;
  if (/^[=!]==?$/.test(operator)) {
    const same = areEqual(left, right, operator.length === 2);
    return same === undefined ? UNKNOWN : live(same === operator.startsWith('='));
  }
  if (left.kind !== 'live' || right.kind !== 'live') return loseSight([left, right], trace);
  const [a, b] = [left.value, right.value];
  if (typeof a === 'number' && typeof b === 'number') {
    const results = {
      '+': a + b,
      '-': a - b,
      '*': a * b,
      '<': a < b,
      '>': a > b,
      '<=': a <= b,
      '>=': a >= b,
    };
    return operator in results ? live(results[operator as keyof typeof results]) : UNKNOWN;
  }
  return operator === '+' && typeof a === 'string' && typeof b === 'string' ? live(a + b) : UNKNOWN;
}

function areEqual(left: Value, right: Value, loosely: boolean): boolean | undefined {
  if (loosely && isNullish(left) && isNullish(right)) return true;
  if (left.kind === 'live' && right.kind === 'live') return left.value === right.value;
  return (isNullish(left) && truthOf(right)) || (isNullish(right) && truthOf(left)) ? false : undefined;
}

/** Whether an object has a property. */
export function has(owner: Value, key: string | undefined, trace: Trace): Value {
  if (owner.kind === 'live' && !isObject(owner.value)) return live(false);
  const member = memberOf(owner, key, trace);
  return member.kind === 'live' ? live(member.value !== undefined) : truthOf(member) ? live(true) : UNKNOWN;
}
