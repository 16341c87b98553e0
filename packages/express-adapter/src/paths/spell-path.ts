import type { PathPart, PathSyntax } from '@x/scanner';

/** Writes a template as an app would have. */
export function spellPath(template: readonly PathPart[], syntax: PathSyntax): string {
  return template.map((part) => (syntax === 'braces' ? withBraces(part) : classic(part))).join('');
}

function withBraces(part: PathPart): string {
  if (part.type === 'text') return part.value.replace(/[{}()[\]+?!:*\\]/g, '\\$&');
  if (part.type === 'optional') return `{${spellPath(part.parts, 'braces')}}`;
  return `${part.type === 'param' ? ':' : '*'}${part.name}`;
}

function classic(part: PathPart): string {
  if (part.type === 'text') return part.value;
  if (part.type === 'optional') {
    const inner = spellPath(part.parts, 'classic');
    if (inner === '*') return inner;
    return /^([/.]?:\w+(\(.*\))?|.)$/.test(inner) ? `${inner}?` : `(${inner})?`;
  }
  if (part.type === 'wildcard' && !part.pattern) return /^\d/.test(part.name) ? '*' : `:${part.name}(*)`;
  return `:${part.name}${part.pattern ? `(${part.pattern})` : ''}`;
}
