// Hono's `validator(target, check)` returns a bare function, and every validator package is built on it.
// Only closures hold the target and the schema. They are told by value, since minifiers rename variables.
import { isSchema, type Schema } from '@x/core';
import { closureOf, type AppFunction } from '@x/scanner';
import { effectSchemaOf } from './effect-schema';
import { LOCATIONS } from './target-facts';

export interface Validator {
  target: string;
  /** Gets the target's value, then the context. */
  check: AppFunction;
}

const STORES_TARGET = /\.addValidatedData\([\w$]+,/;

/** For a body that is not `required`, @hono/zod-openapi runs its validator only if there is one. */
const SKIPS_MISSING_BODY = /\.addValidatedData\(["'`](?:json|form)["'`],\s*\{\}\)/;

/** The packages let a hook answer in their place. A hand-written check may use its schema in any way. */
const HAS_HOOK = /instanceof Response\b/;

export function validatorOf(fn: AppFunction): Validator | undefined {
  const source = sourceOf(fn);
  if (SKIPS_MISSING_BODY.test(source)) {
    const inner = valuesOf(fn).find((value) => isFunction(value) && STORES_TARGET.test(sourceOf(value)));
    return isFunction(inner) ? validatorOf(inner) : undefined;
  }
  if (!STORES_TARGET.test(source)) return undefined;
  const parameters = valuesOf(fn).slice(0, 2);
  const target = parameters.find((value) => LOCATIONS.has(value));
  const check = parameters.find(isFunction);
  return typeof target === 'string' && check ? { target, check } : undefined;
}

/** The schema of `zValidator`, `sValidator` and their kin. */
export function packagedSchemaOf({ check }: Validator): Schema | undefined {
  return HAS_HOOK.test(sourceOf(check)) ? nearestSchemaOf(check) : effectSchemaOf(check);
}

/** The schema that was given to the factory of a function: the innermost one that its text names. */
export function nearestSchemaOf(fn: AppFunction): Schema | undefined {
  const words = new Set(sourceOf(fn).match(/[\w$]+/g));
  const found = [...(closureOf(fn) ?? [])].find(([name, value]) => words.has(name) && isSchema(value));
  return found?.[1] as Schema | undefined;
}

export function isFunction(value: unknown): value is AppFunction {
  return typeof value === 'function';
}

/** Innermost first. */
function valuesOf(fn: AppFunction): unknown[] {
  return [...(closureOf(fn)?.values() ?? [])];
}

function sourceOf(fn: AppFunction): string {
  return Function.prototype.toString.call(fn);
}
