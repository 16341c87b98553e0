import { readFileSync, statSync } from 'node:fs';
import type { ErrorCode } from '../errors/error-codes';
import { ModuleError } from '../errors/module-error';
import { decodeText, TextFault } from './decode-text';
import { parseJson, parseYaml, type KeyPath } from './parse-data';

export interface DataFile {
  /** Nothing where the file is empty. */
  value: unknown;
  text: string;
  /** An error that names the file, and the line of a key. */
  faultAt: (path: KeyPath, message: string) => ModuleError;
}

export interface DataFileOptions {
  /** The code of its errors. The default is `CONFIG_INVALID`. */
  code?: ErrorCode;
  /** The default is 4 MiB. */
  maxBytes?: number;
  /** The default is JSON for a name that ends in `.json`, and YAML for any other. */
  format?: 'json' | 'yaml';
  /** The content, where it is at hand already, as from stdin. Then `file` only names it in errors. */
  bytes?: Uint8Array;
}

const MIB = 1024 * 1024;

/**
 * Reads a YAML or JSON file, however an editor saved it. Every error names the file and, where it can, the line.
 *
 * @example
 * const { value, faultAt } = readDataFile('acl.yaml');
 * throw faultAt(['rules', 0, 'effect'], 'effect must be allow or deny.'); // acl.yaml:4: effect must…
 */
export function readDataFile(file: string, options: DataFileOptions = {}): DataFile {
  const { code = 'CONFIG_INVALID', maxBytes = 4 * MIB } = options;
  const { format = /\.jsonc?$/i.test(file) ? 'json' : 'yaml' } = options;
  const fault = (message: string, line?: number): ModuleError =>
    new ModuleError(code, `${file}${line ? `:${line}` : ''}: ${message}`);
  try {
    const text = decodeText(options.bytes ?? readBytes(file, maxBytes));
    const { value, lineOf } = format === 'json' ? parseJson(text) : parseYaml(text);
    return { value, text, faultAt: (path, message) => fault(message, lineOf(path)) };
  } catch (error) {
    if (error instanceof TextFault) throw fault(error.message, error.line);
    throw fault(`It cannot be read: ${(error as Error).message}.`);
  }
}

function readBytes(file: string, maxBytes: number): Uint8Array {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) throw new TextFault('There is no such file.');
  if (!stats.isFile()) throw new TextFault('This is not a file.');
  if (stats.size > maxBytes) throw new TextFault(`It is larger than the limit of ${maxBytes / MIB} MiB.`);
  return readFileSync(file);
}
