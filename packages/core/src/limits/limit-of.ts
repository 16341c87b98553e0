import { ModuleError } from '../errors/module-error';

/** The value of a numeric option, once it is known to be usable. */
export function limitOf(option: string, value: number): number {
  if (typeof value === 'number' && value >= 0) return value;
  throw new ModuleError('CONFIG_INVALID', `${option} must be a number of 0 or more, not ${value}.`);
}
