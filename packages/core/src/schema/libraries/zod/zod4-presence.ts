import type { Side } from '../../schema';
import { classCheckedByZod4 } from './probe-instanceof';
import { fillsInMissing } from './probe-preprocess';
import type { Zod4Schema } from './zod4-internals';

/** From this minor on, an object refuses a missing key even where its schema takes `undefined`. */
const MINOR_WITH_EXACT_KEYS = 4;

export function isRequiredKey(schema: Zod4Schema, side: Side): boolean {
  const { version, optin } = schema._zod;
  const mustBeSent = side === 'input' && version.minor >= MINOR_WITH_EXACT_KEYS && !optin;
  return mustBeSent || !mayBeUndefined(schema, side);
}

export function mayBeUndefined(schema: Zod4Schema, side: Side): boolean {
  const { def, values } = schema._zod;
  const may = (inner: Zod4Schema): boolean => mayBeUndefined(inner, side);
  switch (def.type) {
    case 'optional':
    case 'any':
    case 'unknown':
    case 'undefined':
    case 'void':
    case 'transform':
      return true;
    case 'boolean':
      return side === 'input' && def.coerce === true;
    case 'custom':
      return !classCheckedByZod4(def);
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
    case 'pipe': {
      if (side === 'output') return may(def.out);
      const first = def.in._zod.def;
      return first.type === 'transform' ? may(def.out) || fillsInMissing(first.transform) : may(def.in);
    }
    default:
      return values?.has(undefined) ?? false;
  }
}
