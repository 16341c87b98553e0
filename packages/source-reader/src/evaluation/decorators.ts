import ts from 'typescript';
import { callValue, isStatic } from './calls';
import { evaluate, propertyKey } from './expressions';
import { createObject, getMember } from './members';
import type { Scope } from './scope';
import {
  Closure,
  flatten,
  likely,
  ObjectValue,
  Opaque,
  UNKNOWN,
  type ClassValue,
  type Value,
} from './values';

/**
 * The packages' decorators on a node, as the calls that make them. One of the app's own is replaced by those
 * that it applies. With `names`, the arguments of other decorators are not read, which saves loading files.
 */
export function decoratorsOf(node: ts.Node, scope: Scope, names?: RegExp): Opaque[] {
  const written = ts.canHaveDecorators(node) ? (ts.getDecorators(node) ?? []) : [];
  return written
    .flatMap(({ expression }) => {
      const callee = ts.isCallExpression(expression) ? evaluate(expression.expression, scope) : undefined;
      const isUnwanted =
        callee instanceof Opaque && callee.name !== 'applyDecorators' && names?.test(callee.name) === false;
      return isUnwanted ? [] : expand(evaluate(expression, scope), expression, scope);
    })
    .filter(({ name }) => names?.test(name) ?? true);
}

function expand(value: Value, node: ts.Node, scope: Scope): Opaque[] {
  const { run } = scope;
  return flatten(value)
    .map(likely)
    .flatMap((each) => {
      if (each instanceof Opaque)
        return each.name === 'applyDecorators' ? expand(each.args, node, scope) : [each];
      if (!(each instanceof Closure)) return [];
      const target = Object.assign(createObject(run), { prototype: UNKNOWN });
      const applied: Opaque[] = [];
      const calledOutside = ({ parent, args }: Opaque): void => {
        if (parent?.call && args[0] === target) applied.push(...expand(parent, node, scope));
      };
      run.observed({ enters: () => true, calledOutside }, () =>
        callValue(each, [target, 'key', target], { run, node }),
      );
      return applied;
    });
}

/**
 * Calls the app's own decorators on a class and its methods, as they may be what registers its routes.
 * Nest's are read only when they are asked for.
 */
export function applyOwnDecorators(type: ClassValue): void {
  const { node, scope } = type;
  const targets = [...node.members.filter(ts.isMethodDeclaration), node].filter((each) =>
    ts.getDecorators(each),
  );
  if (!targets.length || node.getSourceFile().text.includes('@nestjs/')) return;
  for (const target of targets) {
    const key = ts.isMethodDeclaration(target) ? propertyKey(target.name, scope) : undefined;
    const holder = ts.isMethodDeclaration(target) && !isStatic(target) ? type.methods : type;
    const args =
      key === undefined ? [type] : [holder, key, new ObjectValue({ value: getMember(holder, key) })];
    for (const { expression } of ts.getDecorators(target)?.toReversed() ?? []) {
      const decorator = evaluate(expression, scope);
      if (decorator instanceof Closure) callValue(decorator, args, { run: scope.run, node: target });
    }
  }
}
