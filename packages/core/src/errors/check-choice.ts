import { ModuleError } from './module-error';

export function checkChoice(option: string, given: string | undefined, choices: readonly string[]): void {
  if (given === undefined || choices.includes(given)) return;
  throw new ModuleError(
    'CONFIG_INVALID',
    `${option} must be one of ${choices.join(', ')}, not ${JSON.stringify(given)}.`,
  );
}
