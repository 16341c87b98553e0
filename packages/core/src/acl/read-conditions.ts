import type { Identity } from '../module/context';
import { isRecord } from '../records';
import type { Field } from './field';

/** All that a condition can see of a call. */
export interface CallFacts {
  identity: Identity | undefined;
  depth: number;
  hasArgument: (key: string) => boolean;
}

/** Nothing where the condition cannot be evaluated. */
type Truth = boolean | undefined;

export type Condition = (call: CallFacts) => Truth;

/** Reads a rule's `conditions`, and adds the arguments that they name to `argumentKeys`. */
export function readConditions(field: Field, argumentKeys: Set<string>): Condition {
  return allOf(field.keys().map((name) => readCondition(name, field.get(name), argumentKeys)));
}

function readCondition(name: string, field: Field, argumentKeys: Set<string>): Condition {
  switch (name) {
    case 'identity_types': {
      const types = field.texts();
      return ({ identity }) => !!identity && types.includes(identity.type);
    }
    case 'roles': {
      const roles = field.texts();
      return ({ identity }) => !!identity?.roles.some((role) => roles.includes(role));
    }
    case 'max_call_depth': {
      const deepest = readDepth(field);
      return ({ depth }) => depth <= deepest;
    }
    case 'arguments':
      return readArgumentTests(field, argumentKeys);
    case '$or':
      return anyOf(field.items().map((item) => readConditions(item, argumentKeys)));
    case '$not':
      return not(readConditions(field, argumentKeys));
    default:
      field.warn('is an unknown condition, so its rule can deny but never allow');
      return () => undefined;
  }
}

function readDepth(field: Field): number {
  const { value } = isRecord(field.value) && field.keys(['lte']).length ? field.get('lte') : field;
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0) return value;
  throw field.fault('must be a whole number');
}

function readArgumentTests(field: Field, argumentKeys: Set<string>): Condition {
  const names = field.keys(['has_key', 'has_all_keys', 'has_none_of']);
  if (!names.length) throw field.fault('needs has_key, has_all_keys or has_none_of');
  const tests = names.map((name): Condition => {
    const keys = field.get(name).texts();
    for (const key of keys) argumentKeys.add(key);
    if (name === 'has_all_keys') return ({ hasArgument }) => keys.every(hasArgument);
    return ({ hasArgument }) => keys.some(hasArgument) === (name === 'has_key');
  });
  return allOf(tests);
}

function anyOf(conditions: readonly Condition[]): Condition {
  return (call) => {
    const truths = conditions.map((condition) => condition(call));
    return truths.includes(true) || (truths.includes(undefined) ? undefined : false);
  };
}

function allOf(conditions: readonly Condition[]): Condition {
  return not(anyOf(conditions.map(not)));
}

function not(condition: Condition): Condition {
  return (call) => {
    const truth = condition(call);
    return truth === undefined ? undefined : !truth;
  };
}
