import { segmentsOf, type PathPart, type Segment } from './path-part';

const LOOSENESS = { text: 0, param: 2, wildcard: 4 };

function looseness(segment: Segment | undefined): number {
  if (!segment) return -1;
  return (
    LOOSENESS[segment.kind] + (segment.optional ? 0.5 : 0) - (segment.kind !== 'text' && segment.text ? 1 : 0)
  );
}

/** Whether `a` is more literal than `b` at the first segment where they differ in that. */
export function isMoreSpecific(a: readonly PathPart[], b: readonly PathPart[]): boolean {
  const [ours, theirs] = [segmentsOf(a), segmentsOf(b)];
  for (let index = 0; index < Math.max(ours.length, theirs.length); index++) {
    // What goes on beneath a wildcard is narrower than the wildcard alone.
    if (!ours[index] && ours.at(-1)?.kind === 'wildcard') return false;
    if (!theirs[index] && theirs.at(-1)?.kind === 'wildcard') return true;
    const difference = looseness(ours[index]) - looseness(theirs[index]);
    if (difference) return difference < 0;
  }
  return false;
}

/** A quick test, which says no only where no path can match both. */
export function mayOverlap(a: readonly Segment[], b: readonly Segment[]): boolean {
  for (const [index, ours] of a.entries()) {
    const theirs = b[index];
    if (!theirs || [ours, theirs].some(({ kind, optional }) => kind === 'wildcard' || optional)) return true;
    const bothText = ours.kind === 'text' && theirs.kind === 'text';
    if (bothText && ours.text.toLowerCase() !== theirs.text.toLowerCase()) return false;
  }
  return true;
}

/** The same text for two templates that match the same paths, whatever their parameters are called. */
export function shapeOf(template: readonly PathPart[]): string {
  const spell = (parts: readonly PathPart[]): string =>
    parts
      .map((part) => {
        if (part.type === 'text') return part.value;
        return part.type === 'optional' ? `{${spell(part.parts)}}` : `<${part.type}${part.pattern ?? ''}>`;
      })
      .join('');
  return spell(template).replace(/\/$/, '');
}
