import { types } from 'node:util';

export function isObject(value: unknown): value is object {
  return Object(value) === value;
}

/** An own or inherited property as it is defined, or `hidden` where only running code could tell. */
export function descriptorOf(owner: unknown, key: PropertyKey): PropertyDescriptor | 'hidden' | undefined {
  try {
    for (let holder: unknown = owner; isObject(holder); holder = Object.getPrototypeOf(holder)) {
      if (types.isProxy(holder)) return 'hidden';
      const descriptor = Object.getOwnPropertyDescriptor(holder, key);
      if (descriptor) return descriptor;
    }
    return undefined;
  } catch {
    // An export whose module has not run that far.
    return 'hidden';
  }
}

/**
 * Reads a chain of properties from any value of the app, without running a getter or a proxy's trap.
 *
 * @example
 * peek(middleware, 'builder', 'fields');
 */
export function peek(owner: unknown, ...keys: PropertyKey[]): unknown {
  return keys.reduce((value, key) => {
    const descriptor = descriptorOf(value, key);
    return descriptor === 'hidden' ? undefined : (descriptor?.value as unknown);
  }, owner);
}

/** An object's own keys, or nothing where they can't be listed safely. */
export function keysOf(value: unknown): string[] | undefined {
  if (!isObject(value) || types.isProxy(value) || ArrayBuffer.isView(value)) return undefined;
  return types.isModuleNamespaceObject(value) ? Object.getOwnPropertyNames(value) : Object.keys(value);
}
