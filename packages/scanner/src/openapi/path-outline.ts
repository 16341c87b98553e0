import type { PathPart } from '../paths/path-part';

/** A path with `{}` for each parameter, so that two spellings of it compare equal, and the names taken out. */
export interface PathOutline {
  text: string;
  names: string[];
}

/** Documents written in comments often spell a parameter as the framework does. */
const PARAMETER = /\{([^{}]+)\}|(?<=\/):(\w+)/g;

export function outlineOfPath(path: string): PathOutline {
  const names = Array.from(path.matchAll(PARAMETER), ([, braced, plain]) => braced ?? plain ?? '');
  return { text: path.replace(PARAMETER, '{}').replace(/\/+$/, ''), names };
}

/** Each way to write a route's path, the fullest first. */
export function outlinesOfTemplate(template: readonly PathPart[]): PathOutline[] {
  return spellings(template).map(({ text, names }) => ({ text: text.replace(/\/+$/, ''), names }));
}

const NOTHING: PathOutline = { text: '', names: [] };

/** Each optional part doubles them. */
const MAX_SPELLINGS = 32;

function spellings(parts: readonly PathPart[]): PathOutline[] {
  let heads = [NOTHING];
  for (const part of parts) {
    const tails = spellingsOfPart(part);
    heads = heads
      .flatMap((head) =>
        tails.map((tail) => ({ text: head.text + tail.text, names: [...head.names, ...tail.names] })),
      )
      .slice(0, MAX_SPELLINGS);
  }
  return heads;
}

function spellingsOfPart(part: PathPart): PathOutline[] {
  if (part.type === 'text') return [{ text: part.value, names: [] }];
  return part.type === 'optional'
    ? [...spellings(part.parts), NOTHING]
    : [{ text: '{}', names: [part.name] }];
}
