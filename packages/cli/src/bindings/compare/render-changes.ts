import { printableLine } from '../../text/printable';
import type { Change } from './list-changes';

const SIGNS = { added: '+', removed: '-', changed: '~' };

/** A line for each tool, and under it one for each difference. */
export function renderChanges(changes: readonly Change[]): string[] {
  const mark = (breaks: boolean): string => (breaks ? ' [breaks callers]' : '');
  return changes
    .flatMap(({ change, id, target, differences }) => [
      `${SIGNS[change]} ${change} ${id} (${target})${mark(change === 'removed')}`,
      ...differences.map(({ text, breaks }) => `    ${text}${mark(breaks)}`),
    ])
    .map((line) => line.replace(/\S.*/s, printableLine));
}
