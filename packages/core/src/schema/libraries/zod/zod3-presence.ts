import type { Side } from '../../schema';
import { classCheckedByZod3 } from './probe-instanceof';
import { fillsInMissing } from './probe-preprocess';
import type { Zod3Schema } from './zod3-internals';

export function mayBeUndefined({ _def: def }: Zod3Schema, side: Side): boolean {
  const may = (inner: Zod3Schema): boolean => mayBeUndefined(inner, side);
  switch (def.typeName) {
    case 'ZodOptional':
    case 'ZodAny':
    case 'ZodUnknown':
    case 'ZodUndefined':
    case 'ZodVoid':
      return true;
    case 'ZodBoolean':
      return side === 'input' && def.coerce === true;
    case 'ZodLiteral':
      return def.value === undefined;
    case 'ZodDefault':
      return side === 'input';
    case 'ZodCatch':
      return side === 'input' || may(def.innerType);
    case 'ZodNullable':
    case 'ZodReadonly':
      return may(def.innerType);
    case 'ZodBranded':
      return may(def.type);
    case 'ZodLazy':
      return may(def.getter());
    case 'ZodUnion':
      return [...def.options.values()].some(may);
    case 'ZodIntersection':
      return may(def.left) && may(def.right);
    case 'ZodEffects':
      if (side === 'input' && def.effect.type === 'preprocess' && fillsInMissing(def.effect.transform))
        return true;
      return (
        (side === 'output' && def.effect.type === 'transform') ||
        (may(def.schema) && !classCheckedByZod3(def))
      );
    case 'ZodPipeline':
      return may(side === 'input' ? def.in : def.out);
    default:
      return false;
  }
}
