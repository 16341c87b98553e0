import type { ToolSummary } from '../api/wire';

export interface Group {
  name: string;
  tools: ToolSummary[];
}

/** Segments that nearly every route of an app begins with. */
const SAYS_NOTHING = /^(api|rest|v\d+)$/;

/** By first tag, or else by the first telling segment of the ID. */
export function groupNameOf({ id, tags }: ToolSummary): string {
  const prefixes = id.split('.').slice(0, -1);
  return tags[0] ?? prefixes.find((each) => !SAYS_NOTHING.test(each)) ?? prefixes[0] ?? 'other';
}

export function groupTools(tools: readonly ToolSummary[]): Group[] {
  const groups = new Map<string, Group>();
  for (const tool of tools) {
    const name = groupNameOf(tool);
    const group = groups.get(name.toLowerCase()) ?? { name, tools: [] };
    group.tools.push(tool);
    groups.set(name.toLowerCase(), group);
  }
  return [...groups.values()].sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
}
