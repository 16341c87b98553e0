import { accessSync, constants, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { TEXT, TEXTS, type DataFields, type FieldType } from '../data/data-fields';

export type Command = readonly [program: string, ...parameters: string[]];

const EXECUTABLE: FieldType<string | Command> = {
  expected: 'a file, or a list of a program and its arguments',
  fits: (value): value is string | Command => TEXT.fits(value) || (TEXTS.fits(value) && value.length > 0),
};

/** A text names a file from the module's folder. A list may also start with a program on the PATH. */
export function readCommand(fields: DataFields, folder: string): Command {
  const written = fields.required('executable', EXECUTABLE);
  const [program, ...parameters] = typeof written === 'string' ? [written] : written;
  const file = resolve(folder, program);

  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    if (typeof written !== 'string' && !/[\\/]/.test(program)) return written;
    const advice = 'To run a program with arguments, write a list, such as ["python3", "main.py"].';
    throw fields.fault('executable', `There is no file ${file}. ${advice}`);
  }
  // Windows has no #! line, and a checkout often loses the right to execute.
  if (/\.[cm]?js$/.test(file)) return [process.execPath, file, ...parameters];
  try {
    accessSync(file, constants.X_OK);
  } catch {
    throw fields.fault('executable', `${file} may not be executed. Run chmod +x on it.`);
  }
  return [file, ...parameters];
}
