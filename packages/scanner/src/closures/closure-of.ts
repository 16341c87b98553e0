import type { AppFunction } from '../adapter';
import { withInternals } from './inspector-session';
import { oncePerScan } from './once-per-scan';
import { targetOf } from './target-of';

/** A scope as V8 hands it out: `object` is a fresh copy of its variables, except for `Global` and `With`. */
interface Scope {
  description: string;
  object: object;
}

// These scopes are live objects, whose properties may be getters.
const OBJECT_SCOPE = /^(Global|With)/;

/**
 * The variables that a function closes over, by name, innermost scope first, without the globals. It runs
 * none of the app's code, and gives nothing where Node denies the inspector.
 *
 * V8 keeps one set of variables for all functions of a scope, so some may be there for a sibling's sake.
 *
 * @example
 * const validate = (schema) => (req) => schema.parse(req.body);
 * closureOf(validate(task))?.get('schema'); // task
 */
export function closureOf(fn: AppFunction): ReadonlyMap<string, unknown> | undefined {
  const scopes = readScopes(fn);
  if (!scopes) return undefined;
  const variables = new Map<string, unknown>();
  for (const scope of scopes) {
    for (const name of Object.keys(scope)) {
      if (!variables.has(name)) variables.set(name, valueOf(scope, name));
    }
  }
  return variables;
}

/** Finds a variable of a closure. It comes in a box, since it may be `undefined`. */
export type VariableLookup = (name: string) => { value: unknown } | undefined;

/** Like `closureOf`, for a walk that comes by the same function many times and wants few of its variables. */
export const openClosure = oncePerScan((fn): VariableLookup | undefined => {
  const scopes = readScopes(fn);
  if (!scopes) return undefined;
  return (name) => {
    const scope = scopes.find((each) => Object.hasOwn(each, name));
    return scope && { value: valueOf(scope, name) };
  };
});

function readScopes(fn: AppFunction): object[] | undefined {
  return withInternals(targetOf(fn).fn, ({ read }) =>
    Array.from((read('[[Scopes]]') ?? []) as ArrayLike<Scope>)
      .filter(({ description }) => !OBJECT_SCOPE.test(description))
      .map(({ object }) => object),
  );
}

function valueOf(scope: object, name: string): unknown {
  try {
    return Reflect.get(scope, name);
  } catch {
    // A `let` or `const` whose declaration has not run yet.
    return undefined;
  }
}
