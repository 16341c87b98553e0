import { descriptorOf, peek } from '../live/peek';

/** The getter that a compiler writes for an export. It only hands out a variable. */
const EXPORT_GETTER = /^(?:\(\)\s*=>\s*[\w$.]+|(?:function|get)[\s\w$]*\(\)\s*\{\s*return [\w$.]+;?\s*\})$/;

/** A module's export or an object's property, unless reading it would run the app's logic. */
export function exportOrProperty(holder: unknown, key: string): unknown {
  const getter = peek(descriptorOf(holder, key), 'get');
  if (typeof getter !== 'function' || !EXPORT_GETTER.test(getter.toString())) return peek(holder, key);
  try {
    return Reflect.apply(getter, undefined, []);
  } catch {
    // Its declaration has not run yet.
    return undefined;
  }
}
