import { types } from 'node:util';

/** The getter that a compiler writes for an export. It only hands out a variable. */
const EXPORT_GETTER = /^(?:\(\)\s*=>\s*[\w$.]+|(?:function|get)[\s\w$]*\(\)\s*\{\s*return [\w$.]+;?\s*\})$/;

/** An own property of something that the app holds, unless reading it would run the app's logic. */
export function peek(holder: unknown, key: string): unknown {
  if (typeof holder !== 'object' || !holder || types.isProxy(holder)) return undefined;
  try {
    const property: { value?: unknown; get?: unknown } = Object.getOwnPropertyDescriptor(holder, key) ?? {};
    const isExport = typeof property.get === 'function' && EXPORT_GETTER.test(property.get.toString());
    return isExport ? Reflect.get(holder, key) : property.value;
  } catch {
    // An export whose declaration has not run yet.
    return undefined;
  }
}
