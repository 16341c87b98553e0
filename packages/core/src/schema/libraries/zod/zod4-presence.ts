import type { Side } from '../../schema';
import type { Zod4Schema } from './zod4-internals';

/** From this minor on, an object refuses a missing key even where its schema takes `undefined`. */
const MINOR_WITH_EXACT_KEYS = 4;

export function isRequiredKey(schema: Zod4Schema, side: Side): boolean {
  const { version, optin } = schema._zod;
  const mustBeSent = side === 'input' && version.minor >= MINOR_WITH_EXACT_KEYS && !optin;
  return mustBeSent || !mayBeUndefined(schema, side);
}

export function mayBeUndefined(schema: Zod4Schema, side: Side): boolean {
  const { def, values, bag } = schema._zod;
  const may = (inner: Zod4Schema): boolean => mayBeUndefined(inner, side);
  switch (def.type) {
    case 'optional':
    case 'any':
    case 'unknown':
    case 'undefined':
    case 'void':
    case 'transform':
      return true;
    case 'custom':
      return !bag.Class;
    case 'default':
    case 'prefault':
      return side === 'input';
    case 'catch':
      return side === 'input' || may(def.innerType);
    case 'nonoptional':
      return side === 'input' && may(def.innerType) && !mayBeUndefined(def.innerType, 'output');
    case 'nullable':
    case 'readonly':
      return may(def.innerType);
    case 'lazy':
      return may(def.getter());
    case 'union':
      return def.options.some(may);
    case 'intersection':
      return may(def.left) && may(def.right);
    case 'pipe':
      return may(side === 'output' || def.in._zod.def.type === 'transform' ? def.out : def.in);
    default:
      return values?.has(undefined) ?? false;
  }
}
