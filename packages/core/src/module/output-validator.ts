import type { StandardSchemaV1 } from '@standard-schema/spec';
import { createValidator } from '../schema/create-validator';
import { libraryOf } from '../schema/libraries/library-of';
import type { Schema } from '../schema/schema';
import type { Validator } from '../schema/validation';
import type { Module } from './module';

/** What an output schema does that JSON Schema has no word for. */
interface OutputTraits {
  /** It lets the output be missing, as `.optional()` does. */
  isOptional: boolean;
  /** It may take fields out. Plain JSON Schema never does. */
  mayStrip: boolean;
}

export function createOutputValidator(schema: Schema): Validator {
  const traits: OutputTraits = { isOptional: isOptional(schema), mayStrip: !!libraryOf(schema)?.validate };
  return Object.assign(createValidator(schema, 'output'), { traits });
}

export function outputTraits({ validateOutput }: Module): OutputTraits {
  const known = (validateOutput as { traits?: OutputTraits } | undefined)?.traits;
  return known ?? { isOptional: false, mayStrip: !!validateOutput };
}

function isOptional(schema: Schema): boolean {
  try {
    const outcome = (schema as Partial<StandardSchemaV1>)['~standard']?.validate(undefined);
    if (!outcome) return false;
    if (!('then' in outcome)) return !outcome.issues && outcome.value === undefined;
    outcome.catch(() => undefined);
  } catch {
    // A transform of its own cannot do without a value.
  }
  return false;
}
