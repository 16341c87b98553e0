import type { Zod3Def } from './zod3-internals';
import type { Zod4Def } from './zod4-internals';

const ONLY_INSTANCEOF = /^\(?(\w+)\)?\s*=>\s*\1 instanceof [\w$.]+$/;

/**
 * Tells `z.instanceof(File)` and `z.instanceof(Date)` from other refinements of `z.any()`. zod 3 keeps the
 * class in a closure, so the only way to know is to show the refinement a sample.
 */
export function classCheckedByZod3({ schema, effect: { refinement } }: Zod3Def): string | undefined {
  // Only zod's wrapper for `z.custom` and `z.instanceof` has these words. An app's refinement is never run.
  const isTypeCheck = schema._def.typeName === 'ZodAny' && /\.fatal\b.*"custom"/s.test(String(refinement));
  if (!refinement || !isTypeCheck) return undefined;

  const accepts = (sample: unknown): boolean | undefined => {
    let accepted = true;
    try {
      const outcome = refinement(sample, { path: [], addIssue: () => (accepted = false) });
      if (!(outcome instanceof Promise)) return accepted;
      outcome.catch(() => undefined);
    } catch {
      // It expects something else, so it is no plain check of a class.
    }
    return undefined;
  };
  if (accepts(undefined) !== false) return undefined;
  return classAcceptedBy(accepts);
}

/** zod 4 does record the class, but forgets it at the next `.refine()` or `.openapi()`. */
export function classCheckedByZod4({ fn }: Zod4Def): string | undefined {
  return fn && ONLY_INSTANCEOF.test(String(fn)) ? classAcceptedBy(fn) : undefined;
}

function classAcceptedBy(accepts: (sample: unknown) => unknown): string | undefined {
  return accepts({}) ? undefined : [new File([], 'sample'), new Date(0)].find(accepts)?.constructor.name;
}
