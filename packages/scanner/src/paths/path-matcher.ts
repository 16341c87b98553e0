import type { PathPart } from './path-part';

/** Tests encoded paths against a template. It errs towards a match: any case, any trailing slash. */
export function pathMatcher(template: readonly PathPart[]): (path: string) => boolean {
  const expression = new RegExp(`^${sourceOf(template).replace(/\/$/, '')}/?$`, 'i');
  return (path) => expression.test(path) || expression.test(decodeURI(path));
}

function sourceOf(parts: readonly PathPart[]): string {
  return parts
    .map((part) => {
      if (part.type === 'text') return part.value.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
      if (part.type === 'optional') return `(?:${sourceOf(part.parts)})?`;
      if (part.pattern) return `(?:${part.pattern})`;
      return part.type === 'wildcard' ? '.+' : '[^/]+';
    })
    .join('');
}
