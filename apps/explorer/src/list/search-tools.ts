import type { ToolSummary } from '../api/wire';

export const KINDS = {
  All: () => true,
  Reads: ({ annotations }) => annotations.readonly,
  Writes: ({ annotations }) => !annotations.readonly,
  Warnings: ({ warnings }) => warnings.length > 0,
} satisfies Record<string, (tool: ToolSummary) => boolean>;

export type Kind = keyof typeof KINDS;

/** The tools that hold every word of the query, in their name, route, tags or description. */
export function searchTools(tools: readonly ToolSummary[], query: string, kind: Kind): ToolSummary[] {
  const words = query.toLowerCase().split(/\s+/);
  return tools.filter(KINDS[kind]).filter(({ id, name, method, path, tags, description }) => {
    const text = [id, name, method, path, ...tags, description].join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  });
}
