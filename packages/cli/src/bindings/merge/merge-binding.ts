import type { Binding } from '@x/scanner';
import { isSame, memberOf, oneLine, type Members, type Path } from '../data/plain-data';
import { isDivisible, isSet, LastScan, stamped, unstamped } from './last-scan';

export interface Merged {
  binding: Binding;
  /** Values that both a person and the app have changed. The person's stands. */
  conflicts: { path: Path; found: unknown }[];
  /** Edits whose subject is gone, as the text of comments. */
  remarks: string[];
}

/** A three-way merge of what the file says, what the scan found, and what the last scan wrote. */
export function mergeBinding(inFile: Binding, inApp: Binding): Merged {
  const last = new LastScan(inFile);
  const conflicts: Merged['conflicts'] = [];
  const remarks: string[] = [];

  function merge(path: Path, written: unknown, found: unknown): unknown {
    if (isSame(written, found) || last.wrote(path, found)) return written;
    if (last.wrote(path, written)) return found;
    if (found === undefined && ['properties', '$defs'].includes(path.at(-2) ?? '')) {
      remarks.push(
        `The app no longer has ${oneLine(path.join('.'))}, which was edited to ${oneLine(written)}`,
      );
      return undefined;
    }
    const [members, items] = [found ?? {}, found ?? []];
    if (isDivisible(path, written) && isDivisible(path, members)) return mergeMembers(path, written, members);
    if (isSet(path, written) && isSet(path, items)) {
      const asMembers = (list: string[]): Members => Object.fromEntries(list.map((item) => [item, true]));
      return Object.keys(mergeMembers(path, asMembers(written), asMembers(items)));
    }
    conflicts.push({ path, found });
    return written;
  }

  function mergeMembers(path: Path, written: Members, found: Members): Members {
    const merged = keyOrder(Object.keys(written), Object.keys(found)).map(
      (key) => [key, merge([...path, key], memberOf(written, key), memberOf(found, key))] as const,
    );
    return Object.fromEntries(merged.filter(([, value]) => value !== undefined));
  }

  const binding = merge([], unstamped(inFile), unstamped(inApp)) as Binding;
  return { binding: stamped(binding, inApp), conflicts, remarks };
}

export function isEdited(binding: Binding): boolean {
  return !new LastScan(binding).wrote([], unstamped(binding));
}

/** The file's order, with each new key after the one that it follows in the scan. */
function keyOrder(written: string[], found: string[]): string[] {
  const keys = [...written];
  for (const [index, key] of found.entries()) {
    if (!keys.includes(key)) keys.splice(index ? keys.indexOf(found[index - 1] ?? '') + 1 : 0, 0, key);
  }
  return keys;
}
