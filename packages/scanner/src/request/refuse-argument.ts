import type { ModuleError } from '@x/core';
import { invalidInputs } from '@x/core/internal';

/** The error for an argument from which no request can be built. */
export function refuseArgument(key: string, keyword: string, message: string): ModuleError {
  return invalidInputs([{ path: `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`, keyword, message }]);
}
