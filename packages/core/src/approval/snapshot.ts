import { ModuleError } from '../errors/module-error';
import type { Inputs } from '../module/module';
import { mapValues } from '../records';

/** A copy that shares nothing with the inputs. `structuredClone` would lose classes, Buffer among them. */
export function snapshot(inputs: Inputs): Inputs {
  return copy(inputs) as Inputs;
}

function copy(value: unknown): unknown {
  if (Object(value) !== value) return value;
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  switch (kind) {
    case 'Array':
      return Array.from(value as unknown[], copy);
    case 'Object':
      return Object.setPrototypeOf(mapValues(value as Inputs, copy), Object.getPrototypeOf(value) as object);
    case 'Date':
      return new Date(value as Date);
    case 'Set':
      return new Set(Array.from(value as Set<unknown>, copy));
    case 'Map':
      return new Map(
        Array.from(value as Map<unknown, unknown>, ([key, member]) => [copy(key), copy(member)]),
      );
    case 'Uint8Array':
      return Uint8Array.prototype.slice.call(value);
    default:
      throw new ModuleError(
        'GENERAL_INVALID_INPUT',
        `The call needs approval, so its arguments must be data that can be shown. One is of the type ${kind}.`,
      );
  }
}
