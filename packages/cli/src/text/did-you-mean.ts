import { distance } from 'fastest-levenshtein';

/** A sentence that offers the nearest known spelling, led by a space. It is empty where none is near. */
export function didYouMean(typed: string, known: readonly string[]): string {
  const match = nearest(typed, known);
  return match === undefined ? '' : ` Did you mean ${match}?`;
}

export function nearest(typed: string, known: readonly string[]): string | undefined {
  const text = typed.toLowerCase();
  const tolerance = Math.max(2, Math.floor(text.length / 4));
  return known
    .map((word) => ({ word, edits: editsBetween(text, word.toLowerCase()) }))
    .filter(({ word, edits }) => edits <= tolerance || overlaps(text, word.toLowerCase()))
    .sort((a, b) => a.edits - b.edits)[0]?.word;
}

/** A name that was cut short at a dash is nearer than any typing slip: `openai` is not `openapi`. */
function editsBetween(typed: string, word: string): number {
  const edits = distance(typed, word);
  return word.startsWith(`${typed}-`) ? edits / (edits + 1) : edits;
}

function overlaps(typed: string, word: string): boolean {
  return typed.length > 3 && (word.includes(typed) || typed.startsWith(word));
}
