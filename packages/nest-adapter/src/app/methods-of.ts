import type { AppFunction } from '@x/scanner';

export interface Method {
  name: string;
  implementation: AppFunction;
}

/** The methods of a class in the order that Nest finds them: its own, then the inherited. No getter is run. */
export function methodsOf(prototype: object): Method[] {
  const byName = new Map<string, unknown>();
  for (const holder of prototypeChain(prototype)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (name !== 'constructor' && !byName.has(name)) byName.set(name, value);
    }
  }
  return [...byName].flatMap(([name, value]) =>
    typeof value === 'function' ? [{ name, implementation: value as AppFunction }] : [],
  );
}

/** A prototype and those above it, short of `Object.prototype`. */
export function prototypeChain(prototype: object): object[] {
  const parent = Reflect.getPrototypeOf(prototype);
  return parent ? [prototype, ...prototypeChain(parent)] : [];
}
