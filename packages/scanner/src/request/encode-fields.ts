import { isDeepStrictEqual } from 'node:util';
import type { Style } from '@x/core/internal';
import type { FieldParser, FieldSyntax } from '../field-syntax';
import { refuseArgument } from './refuse-argument';
import { appended, asJson, isBlank, isContainer, isPlainList, repeated, SPELLINGS } from './spellings';
import type { Pair, Spelling } from './spellings';

/** Where qs and Node's own parser stop reading, without a word. */
const USUAL_PAIR_LIMIT = 1000;

const UNREADABLE =
  "cannot be written so that the app's parser reads it back the same. It may be too long or too deep, " +
  'or hold a null item, or a key that is a number or has brackets';

/**
 * Stands in for a parser that cannot be asked, and is never run. Every parser reads a repeated name as a list, and
 * a route that takes an object has one that reads brackets. These are OpenAPI's styles `form` and `deepObject`.
 */
export const UNKNOWN_PARSER: FieldParser = () => undefined;

/** Writes fields as a query or an urlencoded body, so that the app reads each one back as it was given. */
export function encodeFields(
  fields: readonly [string, unknown][],
  syntax: FieldSyntax = 'flat',
  styles?: ReadonlyMap<string | null, Style>,
): string {
  const pairs = fields.flatMap(([name, value]) =>
    pairsOf(
      name,
      value,
      styles?.get(name) === 'deepObject' && findObjectStyle(syntax) !== 'deepObject'
        ? UNKNOWN_PARSER
        : syntax,
    ),
  );
  const text = joined(pairs, styles);
  if (pairs.length > USUAL_PAIR_LIMIT && typeof syntax === 'function' && syntax !== UNKNOWN_PARSER) {
    const isCut = isDeepStrictEqual(parsed(syntax, pairs), parsed(syntax, pairs.slice(0, -1)));
    if (isCut)
      throw refuseArgument(pairs.at(-1)?.[0] ?? '', 'maxItems', 'is past the last value that the app reads');
  }
  return text;
}

/** One field as named texts. Null and an empty list have no spelling, and are left out. */
export function pairsOf(name: string, value: unknown, syntax: FieldSyntax = 'flat'): Pair[] {
  const isSpelledOut = name.endsWith('[]') && isPlainList(value);
  const spell = !isContainer(value) || isSpelledOut ? repeated : spellingFor(value, syntax);
  if (!spell) throw refuseArgument(name, 'type', UNREADABLE);
  const pairs = spell(name, value);
  if (pairs.some((pair) => /\p{Surrogate}/u.test(pair.join('=')))) {
    throw refuseArgument(name, 'pattern', 'must be well-formed Unicode');
  }
  return pairs;
}

/** The style in which an object is sent for this syntax, where it is one that has a name. */
export function findObjectStyle(syntax: FieldSyntax = 'flat'): Style | undefined {
  const [name] = pairsOf('field', { a: 'b' }, syntax)[0] ?? [];
  return name === 'field' ? 'json' : name === 'field[a]' ? 'deepObject' : undefined;
}

function spellingFor(value: object, syntax: FieldSyntax): Spelling | undefined {
  const isList = isPlainList(value);
  if (syntax === UNKNOWN_PARSER) return repeated;
  if (syntax === 'flat') return isList ? repeated : asJson;
  if (syntax === 'brackets') return isList && value.length > 1 ? repeated : appended;

  const exact = spellingReadBy(syntax, value);
  if (exact) return exact;
  // Most parsers give a lone item as plain text, and apps expect that.
  if (isList && value.length < 2) return repeated;
  const readsSuchValues = spellingReadBy(syntax, isList ? ['a', 'b'] : { a: 'b' });
  if (!readsSuchValues) return spellingFor(value, 'flat');
  return isBlank(value) ? repeated : undefined;
}

function spellingReadBy(parse: FieldParser, value: object): Spelling | undefined {
  return SPELLINGS.find((spell) => {
    const read = parsed(parse, spell('field', value));
    return isContainer(read) && hasShapeOf(value, read.field);
  });
}

function parsed(parse: FieldParser, pairs: readonly Pair[]): unknown {
  try {
    return parse(joined(pairs));
  } catch {
    // A parser may throw at its limits, which rules this spelling out.
    return undefined;
  }
}

/** Texts are not compared, since a parser may turn them into numbers or dates. */
function hasShapeOf(given: unknown, read: unknown): boolean {
  if (!isContainer(given)) return read !== undefined && !isContainer(read);
  if (!isContainer(read) || Array.isArray(given) !== Array.isArray(read)) return false;
  const mayBeLeftOut = (member: unknown): boolean => !Array.isArray(given) && isBlank(member);
  return (
    Object.keys(read).every((key) => Object.hasOwn(given, key)) &&
    Object.entries(given).every(([key, member]) =>
      Object.hasOwn(read, key) ? hasShapeOf(member, read[key]) : mayBeLeftOut(member),
    )
  );
}

function joined(pairs: readonly Pair[], styles?: ReadonlyMap<string | null, Style>): string {
  const encode = (pair: Pair): string => {
    const text = pair.map(encodeURIComponent).join('=');
    // A parser that splits at commas takes an encoded one for part of an item.
    return styles?.get(pair[0]) === 'commaDelimited' ? text.replaceAll('%2C', ',') : text;
  };
  return pairs.map(encode).join('&');
}
