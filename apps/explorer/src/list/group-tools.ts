import type { ToolSummary } from '../api/wire';

export interface Group {
  name: string;
  tools: ToolSummary[];
}

/** Segments that nearly every route of an app begins with. */
const SAYS_NOTHING = /^(api|rest|v\d+)$/;

/** By first tag, or else by the first telling segment of the ID. */
export function groupTools(tools: readonly ToolSummary[]): Group[] {
  const groups = new Map<string, Group>();
  for (const tool of tools) {
    const prefixes = tool.id.split('.').slice(0, -1);
    const name = tool.tags[0] ?? prefixes.find((each) => !SAYS_NOTHING.test(each)) ?? prefixes[0] ?? 'other';
    const group = groups.get(name.toLowerCase()) ?? { name, tools: [] };
    group.tools.push(tool);
    groups.set(name.toLowerCase(), group);
  }
  return [...groups.values()].sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
}
