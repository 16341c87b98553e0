import { ModuleError } from '../errors/module-error';
import type { Inputs } from '../module/module';
import { toJsonValue } from '../schema/json/json-value';

/** A copy that any queue can store. It is taken before the checks, so that what they pass is what will run. */
export function inputsAsJson(inputs: Inputs): Inputs {
  try {
    return toJsonValue(inputs) as Inputs;
  } catch {
    throw new ModuleError(
      'GENERAL_INVALID_INPUT',
      'The call runs later, so its arguments must be JSON data.',
    );
  }
}
