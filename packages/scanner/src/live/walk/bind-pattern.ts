import type { AnyNode, Function as FunctionNode, Pattern } from 'acorn';
import { recursive } from 'acorn-walk';
import { loseSight } from './enter';
import { evaluate, propertyKeyOf } from './evaluate';
import { entriesOf, itemsOf, memberOf, setMember } from './members';
import { withFallback } from './operators';
import type { Scope } from './scope';
import { fields, list, NOTHING, UNKNOWN, type Value } from './value';

type Mode = 'declare' | 'assign';

/** Gives a value to a variable, a property or a destructuring pattern. */
export function bindPattern(pattern: Pattern, value: Value, scope: Scope, mode: Mode): void {
  const { trace } = scope;
  switch (pattern.type) {
    case 'Identifier':
      if (mode === 'declare') scope.declare(pattern.name, value);
      else if (trace.ruledOut || !scope.assign(pattern.name, value)) loseSight([value], trace);
      return;
    case 'MemberExpression':
      return setMember(evaluate(pattern.object, scope), propertyKeyOf(pattern, scope), value, trace);
    case 'RestElement':
      return bindPattern(pattern.argument, value, scope, mode);
    case 'AssignmentPattern': {
      const isGiven = value.kind === 'live' && value.value !== undefined;
      const filled = isGiven ? value : withFallback(value, '??', () => evaluate(pattern.right, scope), trace);
      return bindPattern(pattern.left, filled, scope, mode);
    }
    case 'ArrayPattern': {
      const items = itemsOf(value, trace);
      if (!items) loseSight([value], trace);
      for (const [index, element] of pattern.elements.entries()) {
        const item = element?.type === 'RestElement' ? list(items?.slice(index) ?? []) : items?.[index];
        if (element) bindPattern(element, items ? (item ?? NOTHING) : UNKNOWN, scope, mode);
      }
      return;
    }
    case 'ObjectPattern': {
      const taken: (string | undefined)[] = [];
      for (const property of pattern.properties) {
        if (property.type === 'RestElement')
          return bindPattern(property, restOf(value, taken, scope), scope, mode);
        taken.push(propertyKeyOf(property, scope));
        bindPattern(property.value, memberOf(value, taken.at(-1), trace), scope, mode);
      }
    }
  }
}

function restOf(value: Value, taken: (string | undefined)[], { trace }: Scope): Value {
  const entries = entriesOf(value, trace);
  if (entries) return fields(entries.filter(([key]) => !taken.includes(key)));
  // The keys that were taken out are hidden, so that no schema for the rest is thought to cover them.
  return fields(
    taken.flatMap((key) => (key ? [[key, NOTHING] as const] : [])),
    [value],
  );
}

const hoisted = new WeakMap<FunctionNode, string[]>();

/** Declares a function's `var`s, which hide outer names from its first line on. */
export function declareHoisted(fn: FunctionNode, scope: Scope): void {
  let names = hoisted.get(fn);
  if (!names) {
    const found: string[] = [];
    recursive(fn.body, undefined, {
      Function: () => undefined,
      VariableDeclaration: ({ kind, declarations }) => {
        if (kind === 'var') found.push(...declarations.flatMap(({ id }) => namesIn(id)));
      },
    });
    hoisted.set(fn, (names = found));
  }
  for (const name of names) scope.declare(name, NOTHING);
}

export function namesIn(pattern: AnyNode | null): string[] {
  if (pattern?.type === 'Identifier') return [pattern.name];
  if (pattern?.type === 'ObjectPattern') return pattern.properties.flatMap(namesIn);
  if (pattern?.type === 'ArrayPattern') return pattern.elements.flatMap(namesIn);
  if (pattern?.type === 'Property') return namesIn(pattern.value);
  if (pattern?.type === 'RestElement') return namesIn(pattern.argument);
  return pattern?.type === 'AssignmentPattern' ? namesIn(pattern.left) : [];
}
