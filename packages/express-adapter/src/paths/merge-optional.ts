import { isDeepStrictEqual } from 'node:util';
import type { PathPart } from '@x/scanner';
import { joinText } from './join-text';

/** Express 5 compiles `/docs{/:lang}` into a path with the braces' content and one without. This undoes it. */
export function mergeOptional(longer: PathPart[], shorter: PathPart[]): PathPart[] | undefined {
  const [long, short] = [lettersOf(longer), lettersOf(shorter)];
  const size = long.length - short.length;
  for (let start = 0; size > 0 && start <= short.length; start++) {
    if (isDeepStrictEqual(long.toSpliced(start, size), short)) {
      const parts = joinText(long.slice(start, start + size));
      return joinText(long.toSpliced(start, size, { type: 'optional', parts }));
    }
  }
  return undefined;
}

function lettersOf(template: readonly PathPart[]): PathPart[] {
  return template.flatMap((part): PathPart[] =>
    part.type === 'text' ? part.value.split('').map((value) => ({ type: 'text', value })) : [part],
  );
}
