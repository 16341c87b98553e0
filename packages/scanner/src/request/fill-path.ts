import type { ModuleError } from '@x/core';
import { invalidInputs } from '@x/core/internal';
import { parametersOf, type ParameterPart, type PathPart } from '../paths/path-part';
import { refuseArgument } from './refuse-argument';

/** The argument for each parameter, and the key by which the caller knows it. */
export type PathArguments = ReadonlyMap<ParameterPart, { key: string; value: unknown }>;

/** Writes arguments into a path, so that the app reads each one back as it was given. */
export function fillPath(template: readonly PathPart[], args: PathArguments): string {
  const separators = separatorsOf(template);
  const isGiven = (part: ParameterPart): boolean => (args.get(part)?.value ?? '') !== '';
  const fill = (parts: readonly PathPart[]): string =>
    parts
      .map((part) => {
        if (part.type === 'text') return part.value.replace(/[^\x21-\x7e]+|[?#]/g, encodeURIComponent);
        if (part.type !== 'optional') return encodeArgument(part, args, separators);
        return parametersOf(part.parts).some((each) => isGiven(each.part)) ? fill(part.parts) : '';
      })
      .join('');
  const path = fill(template);
  return path.startsWith('/') ? path : `/${path}`;
}

function encodeArgument(part: ParameterPart, args: PathArguments, separators: string): string {
  const { key, value } = args.get(part) ?? { key: part.name };
  const refuse = (keyword: string, message: string): ModuleError => refuseArgument(key, keyword, message);

  if (value === undefined || value === null) {
    throw invalidInputs([{ path: '', keyword: 'required', message: `must have required property '${key}'` }]);
  }
  const items: unknown[] = Array.isArray(value) ? value : [value];
  if (items.some((item) => typeof item === 'object')) throw refuse('type', 'must be a string or a number');

  const text = items.join(part.type === 'wildcard' ? '/' : ',');
  const segments = part.type === 'wildcard' ? text.replace(/^\//, '').split('/') : [text];
  if (segments[0] === '') throw refuse('minLength', 'must not be empty, or the call would leave its route');
  if (segments.some((segment) => segment === '.' || segment === '..')) {
    throw refuse('pattern', 'must not be or hold a "." or ".." segment, or the call would leave its route');
  }
  if (/\p{Surrogate}/u.test(text)) throw refuse('pattern', 'must be well-formed Unicode');
  return segments.map((segment) => encodeSegment(segment, separators)).join('/');
}

/** Leaves what a browser would leave, since a route's pattern is tried on the encoded text. */
function encodeSegment(segment: string, separators: string): string {
  return segment.replace(/[^a-z\d]/giu, (character) => {
    if (separators.includes(character)) return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
    return '@:,$&+='.includes(character) ? character : encodeURIComponent(character);
  });
}

/** The punctuation between two parameters of one segment, such as the dot of `:name.:extension`. */
function separatorsOf(template: readonly PathPart[]): string {
  const spell = (parts: readonly PathPart[]): string =>
    parts
      .map((part) =>
        part.type === 'text' ? part.value : part.type === 'optional' ? spell(part.parts) : '\0',
      )
      .join('');
  return spell(template)
    .split('\0')
    .slice(1, -1)
    .filter((between) => !between.includes('/'))
    .join('')
    .replace(/[^\x21-\x7e]/g, '');
}
