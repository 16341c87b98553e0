import { types } from 'node:util';
import type { AppFunction } from '../adapter';
import { withInternals } from './inspector-session';
import { oncePerScan } from './once-per-scan';

/** A function with source of its own, and what `bind` fixed for it. */
export interface Target {
  fn: AppFunction;
  bound?: { self: unknown; leading: unknown[] };
}

const NATIVE = 'function () { [native code] }';

/** Looks through `bind` and proxies, as far as the inspector allows. */
export const targetOf: (fn: AppFunction) => Target = oncePerScan((fn): Target => {
  if (!types.isProxy(fn) && Function.prototype.toString.call(fn) !== NATIVE) return { fn };
  const next = withInternals(fn, ({ read }): Target | undefined => {
    const inner = (read('[[TargetFunction]]') ?? read('[[Target]]')) as AppFunction | undefined;
    const leading = read('[[BoundArgs]]') as ArrayLike<unknown> | undefined;
    return (
      inner && { fn: inner, bound: leading && { self: read('[[BoundThis]]'), leading: Array.from(leading) } }
    );
  });
  if (!next) return { fn };
  const last = targetOf(next.fn);
  if (!last.bound) return { fn: last.fn, bound: next.bound };
  const leading = [...last.bound.leading, ...(next.bound?.leading ?? [])];
  return { fn: last.fn, bound: { self: last.bound.self, leading } };
});
