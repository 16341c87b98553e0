import type { Field } from './field';

const OPERATORS = ['$or', '$not'];

/** Whether a list matches, given a test for one pattern. */
export type Patterns = (matches: (pattern: string) => boolean) => boolean;

/** Reads a rule's `callers` or `targets`. Beside IDs, a pattern may stand for one of the `specials`. */
export function readPatterns(field: Field, specials: readonly string[] = []): Patterns {
  const texts = field.texts();
  const operator = OPERATORS.find((each) => each === texts[0]);
  const patterns = operator ? texts.slice(1) : texts;
  if (!patterns.length) throw field.fault('needs at least one pattern');
  if (operator === '$not' && patterns.length > 1) throw field.fault('takes exactly one pattern after $not');

  for (const [index, pattern] of texts.entries()) {
    if (operator && index === 0) continue;
    if (OPERATORS.includes(pattern)) throw field.get(index).fault(`is ${pattern}, which may only come first`);
    if (/[^a-z0-9_.*]/.test(pattern) && !specials.some((special) => matchesPattern(pattern, special))) {
      field.get(index).warn('can match nothing. Write IDs, such as api.tasks.*, with * as the only wildcard');
    }
  }
  return (matches) => patterns.some(matches) !== (operator === '$not');
}

/** `*` matches any run of characters. A regular expression would backtrack on a pattern with many. */
export function matchesPattern(pattern: string, id: string): boolean {
  const [head = '', ...parts] = pattern.split('*');
  const tail = parts.pop();
  if (tail === undefined) return pattern === id;
  if (!id.startsWith(head)) return false;
  let position = head.length;
  for (const part of parts) {
    const found = id.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return id.slice(position).endsWith(tail);
}
