import { parametersOf, type ParameterPart, type PathPart } from '../paths/path-part';

/** A path with no optional part, as OpenAPI wants it. */
export type Spelling = readonly (string | ParameterPart)[];

/** Each optional part doubles the spellings. */
const MAX_SPELLINGS = 64;

/** The ways to write a path, with and without each of its optional parts. The fullest is the first. */
export function pathSpellings(template: readonly PathPart[]): Spelling[] {
  return template.reduce<Spelling[]>(
    (starts, part) => {
      const all = starts.flatMap((start) => endingsOf(part).map((ending) => [...start, ...ending]));
      return all.length > MAX_SPELLINGS ? [...all.slice(0, MAX_SPELLINGS - 1), ...all.slice(-1)] : all;
    },
    [[]],
  );
}

function endingsOf(part: PathPart): Spelling[] {
  if (part.type === 'text') return [[part.value.replace(/[^\x21-\x7e]+|[?#{}]/g, encodeURIComponent)]];
  if (part.type !== 'optional') return [[part]];
  // Optional text, such as a closing slash, makes no other operation.
  return parametersOf(part.parts).length ? [...pathSpellings(part.parts), []] : [[]];
}

export function parametersIn(spelling: Spelling): ParameterPart[] {
  return spelling.filter((piece) => typeof piece !== 'string');
}

/** The path with these names in its braces, in order. Without names, it is the path's bare shape. */
export function writePath(spelling: Spelling, names: readonly string[] = []): string {
  let index = 0;
  const path = spelling.map((piece) => (typeof piece === 'string' ? piece : `{${names[index++] ?? ''}}`));
  return path.join('').replace(/^(?!\/)/, '/');
}
