import { ModuleError } from '@x/core';

export function invalidOption(message: string): ModuleError {
  return new ModuleError('CONFIG_INVALID', message);
}
