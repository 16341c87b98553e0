import { useLayoutEffect, useState } from 'preact/hooks';
import type { ToolSummary } from '../api/wire';
import { groupNameOf, type Group } from './group-tools';

/** A longer list starts folded, so that it is drawn quickly and reads as an index. */
const MOST_TOOLS_UNFOLDED = 100;

export interface Folds {
  isOpen: (group: Group) => boolean;
  toggle: (group: Group) => void;
}

/** Which groups show their tools. Going to a tool opens its group. A search with few results has no folds. */
export function useFolds(
  groups: readonly Group[],
  current: ToolSummary | undefined,
  isSearch: boolean,
): Folds | undefined {
  const [chosen, setChosen] = useState<ReadonlyMap<string, boolean>>(new Map());
  const choose = (name: string, open: boolean): void =>
    setChosen((before) => new Map(before).set(name.toLowerCase(), open));
  useLayoutEffect(() => current && choose(groupNameOf(current), true), [current]);

  const count = groups.reduce((sum, { tools }) => sum + tools.length, 0);
  const startsOpen = groups.length === 1 || count <= MOST_TOOLS_UNFOLDED;
  if (isSearch && startsOpen) return undefined;
  const isOpen = ({ name }: Group): boolean => chosen.get(name.toLowerCase()) ?? startsOpen;
  return { isOpen, toggle: (group) => choose(group.name, !isOpen(group)) };
}
