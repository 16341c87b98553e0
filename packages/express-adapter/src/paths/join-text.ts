import type { PathPart } from '@x/scanner';

/** Makes one part of each run of text. */
export function joinText(parts: readonly PathPart[]): PathPart[] {
  const joined: PathPart[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if (part.type !== 'text') joined.push(part);
    else if (last?.type === 'text') last.value += part.value;
    else if (part.value) joined.push({ ...part });
  }
  return joined;
}
