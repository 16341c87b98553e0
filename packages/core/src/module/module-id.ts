import { ModuleError } from '../errors/module-error';

export const MAX_ID_LENGTH = 192;
const MAX_TOOL_NAME_LENGTH = 64;
const ID_GRAMMAR = /^[a-z][a-z0-9_]*(\.[a-z][a-z0-9_]*)*$/;

export function assertModuleId(id: unknown): void {
  if (typeof id === 'string' && id.length <= MAX_ID_LENGTH && ID_GRAMMAR.test(id)) return;
  throw new ModuleError(
    'INVALID_MODULE_ID',
    `${JSON.stringify(id)} is not a module ID. An ID is lower-case words of letters, digits and ` +
      `underscores, joined by dots, at most ${MAX_ID_LENGTH} characters: math.add, for example.`,
  );
}

/**
 * The name that clients know a module by: its ID with `-` for `.`. A name past 64 characters loses its
 * middle to a hash, so it stays distinct and keeps its verb.
 *
 * @example
 * toolNameOf('api.tasks.list'); // 'api-tasks-list'
 */
export function toolNameOf(id: string): string {
  return shorten(id.replaceAll('.', '-'), MAX_TOOL_NAME_LENGTH);
}

/** Fits a name into `length` characters, by replacing its middle with a hash of the whole. */
export function shorten(name: string, length: number): string {
  if (name.length <= length) return name;
  const middle = `_${fingerprint(name)}_`;
  const tail = Math.ceil((length - middle.length) / 2);
  return name.slice(0, length - middle.length - tail) + middle + name.slice(-tail);
}

/** Seven characters that stand for a text (FNV-1a). Names depend on it, so it can never change. */
export function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return (hash >>> 0).toString(36).padStart(7, '0');
}
