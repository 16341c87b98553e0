import { distance } from 'fastest-levenshtein';
import { ModuleError } from './module-error';

/**
 * Throws for a key that is nearly one of the guarding options, whose silent loss would leave a tool open.
 * Other unknown keys pass, since one object holds the options of several packages.
 */
export function refuseMisspelled<Options extends object>(
  options: Options,
  guards: readonly (keyof Options & string)[],
): void {
  for (const key of Object.keys(options)) {
    const meant = !guards.some((name) => name === key) && guards.find((name) => isNear(key, name));
    if (meant) throw new ModuleError('CONFIG_INVALID', `There is no option "${key}". Did you mean ${meant}?`);
  }
}

function isNear(key: string, name: string): boolean {
  const [typed, right] = [key.toLowerCase().replace(/[-_]/g, ''), name.toLowerCase()];
  return (
    distance(typed, right) <= Math.ceil(right.length / 5) || (typed.length > 3 && right.startsWith(typed))
  );
}
