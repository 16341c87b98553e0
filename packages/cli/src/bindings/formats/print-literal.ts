import { isRecord, oneLine, type Path } from '../data/plain-data';

const MAX_INLINE_LENGTH = 70;

/** The comments that stand above the member at a path. */
export type CommentsAt = (path: Path) => readonly string[];

/** Writes data as a TypeScript expression. Text only ever appears inside a string. */
export function printLiteral(
  value: unknown,
  indent: string,
  commentsAt: CommentsAt,
  path: Path = [],
): string {
  if (!Array.isArray(value) && !isRecord(value)) return oneLine(value);
  const isList = Array.isArray(value);
  const inner = `${indent}  `;
  const members = Object.entries(value).map(([key, member]) => {
    const comments = commentsAt([...path, key]).map((comment) => `${comment}\n${inner}`);
    const name = isList ? '' : `${nameOf(key)}: `;
    return comments.join('') + name + printLiteral(member, inner, commentsAt, [...path, key]);
  });
  const [open, close] = isList ? ['[', ']'] : ['{', '}'];
  const inline = members.join(', ');
  if (inline.length <= MAX_INLINE_LENGTH && !inline.includes('\n')) {
    return isList || !inline ? open + inline + close : `{ ${inline} }`;
  }
  return `${open}\n${members.map((member) => `${inner}${member},\n`).join('')}${indent}${close}`;
}

function nameOf(key: string): string {
  // Without brackets, this key would set the prototype.
  if (key === '__proto__') return `[${oneLine(key)}]`;
  return /^[a-z_$][\w$]*$/i.test(key) ? key : oneLine(key);
}
