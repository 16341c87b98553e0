import { libraryOf } from './libraries/library-of';

/**
 * Whether a value is a validator library's schema. Plain JSON Schema is not. It runs no getter and no
 * Proxy trap, so it is safe to try on anything.
 *
 * @example
 * isSchema(z.string()); // true
 * isSchema({ type: 'string' }); // false
 */
export function isSchema(value: unknown): boolean {
  return Object(value) === value && libraryOf(value, readData) !== undefined;
}

// Only Node can tell a Proxy. It is asked this way so that the package also loads where `node:util` is missing.
const nodeTypes = (globalThis.process as Partial<NodeJS.Process> | undefined)?.getBuiltinModule?.(
  'node:util',
).types;

/** Reads an own or inherited property, unless that would run code. */
function readData(value: unknown, key: PropertyKey): unknown {
  for (let holder = value; Object(holder) === holder; holder = Object.getPrototypeOf(holder)) {
    if (nodeTypes?.isProxy(holder) || nodeTypes?.isModuleNamespaceObject(holder)) return undefined;
    const property = Object.getOwnPropertyDescriptor(holder, key);
    if (property) return property.value;
  }
  return undefined;
}
