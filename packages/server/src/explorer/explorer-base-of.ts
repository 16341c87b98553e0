import { invalidOption } from '../invalid-option';
import type { ExplorerOptions } from '../options/explorer-options';

/** The explorer's path with no slash at its end, and so empty at the root. */
export function explorerBaseOf({ explorerPrefix = '/explorer' }: ExplorerOptions): string {
  if (/^(?=\/)(\/(?!\.\.?(\/|$))[\w.~-]+)*\/?$/.test(explorerPrefix))
    return explorerPrefix.replace(/\/$/, '');
  throw invalidOption(
    `explorerPrefix must be a URL path such as /explorer, not ${JSON.stringify(explorerPrefix)}.`,
  );
}
