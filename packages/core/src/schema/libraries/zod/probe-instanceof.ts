import type { Zod3Def } from './zod3-internals';

/**
 * Tells `z.instanceof(File)` and `z.instanceof(Date)` from other refinements of `z.any()`. zod 3 keeps the
 * class in a closure, so the only way to know is to show the refinement a sample.
 */
export function classCheckedBy({ schema, effect: { refinement } }: Zod3Def): string | undefined {
  if (!refinement || schema._def.typeName !== 'ZodAny') return undefined;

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
  if (accepts({}) !== false || accepts(undefined) !== false) return undefined;
  return [new File([], 'sample'), new Date(0)].find(accepts)?.constructor.name;
}
