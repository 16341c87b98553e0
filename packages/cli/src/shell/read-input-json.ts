import { resolve } from 'node:path';
import { ModuleError, type Inputs } from '@x/core';
import { readDataFile } from '@x/core/internal';
import { UsageError } from '../cli-error';
import { isMapping } from '../config/read-data';
import { MAX_INPUT_MIB } from '../isolate/read-stdin';
import { inexactNumberIn } from './exact-numbers';

/** The inputs that `--input` gives: `-` for stdin, a JSON object, or the path of a JSON file. */
export async function readInputJson(
  given: string,
  { folder, readStdin }: { folder: string; readStdin: () => Promise<Uint8Array> },
): Promise<Inputs> {
  if (given === '-') return inputsIn('stdin', await readStdin());
  return /^\s*[[{]/.test(given) ? inputsIn('--input', Buffer.from(given)) : inputsIn(resolve(folder, given));
}

function inputsIn(name: string, bytes?: Uint8Array): Inputs {
  try {
    const maxBytes = MAX_INPUT_MIB * 2 ** 20;
    const { value, text, faultAt } = readDataFile(name, { bytes, format: 'json', maxBytes });
    // Most often the command before it in the pipe has failed.
    if (value === undefined) throw faultAt([], 'It is empty. For no inputs, give {} or leave --input out.');
    if (!isMapping(value)) throw faultAt([], 'Inputs are a JSON object, such as {"a": 1}.');
    const inexact = inexactNumberIn(text);
    if (inexact) throw faultAt([], `${inexact} would lose digits as a number. Put it in quotes.`);
    return value;
  } catch (error) {
    throw error instanceof ModuleError ? new UsageError(error.message) : error;
  }
}
