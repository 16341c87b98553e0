import type { JsonSchema } from '../json-schema';

const TOKEN = /\\.|\[(?:\\.|[^\]\\])*\]|[a-z]/gis;
const CLASS_TOKEN = /(\\.|[^\\])(?:-(\\.|[^\\]))?/gs;
const LETTER_RANGE = /^(?:[a-z](?:-[a-z])?|[A-Z](?:-[A-Z])?)$/;
/** Escapes, named groups and characters whose other case this file does not work out. */
const HARD_TO_FOLD = /\\[cpPuxk\d]|\(\?(?![:=!]|<[=!])|[^ -~]/;

/** A pattern has no flags, so `i` is spelled out. An expression that needs another flag is left unsaid. */
export function matching(regex: Pick<RegExp, 'source' | 'flags'> | undefined): JsonSchema {
  if (!regex) return {};
  const { source, flags } = regex;
  if (/[msv]/.test(flags) || (flags.includes('i') && HARD_TO_FOLD.test(source))) return {};
  return { pattern: flags.includes('i') ? source.replace(TOKEN, inBothCases) : source };
}

function inBothCases(token: string): string {
  if (token.startsWith('\\')) return token;
  if (!token.startsWith('[')) return `[${token}${swapCase(token)}]`;
  const members = token.slice(1, -1);
  return `[${members.replace(CLASS_TOKEN, (range) => (LETTER_RANGE.test(range) ? range + swapCase(range) : range))}]`;
}

function swapCase(text: string): string {
  return text === text.toLowerCase() ? text.toUpperCase() : text.toLowerCase();
}

/**
 * Clients compile patterns with the `u` flag, which refuses habits such as `\_` and `[\w-.]`, and then
 * refuse the tool. Gives the pattern without those, or nothing where it still does not compile.
 */
export function portablePattern(pattern: string): string | undefined {
  const mend = (token: string): string => {
    if (token === '\\-') return '-';
    const plain = token.replace(/\\(.)/gs, (escape, char: string) =>
      /[ !"#%&',:;<=>@_`~]/.test(char) ? char : escape,
    );
    return plain.replace(/(\\[dsw])-(?!\]$)/gi, '$1\\-');
  };
  return [pattern, pattern.replace(TOKEN, mend)].find(compilesAsUnicode);
}

/** Lookaround, named groups, back references, Unicode escapes, `[^]` and counts past 1,000. */
const BEYOND_RE2 = /^(\\[pPuck\d]|\(\?[^:]|\[\^?\]|\{(\d+,)?(?!1000\b)\d{4})/;
const SYNTAX = /\\.|\[(?:\\.|[^\]\\])*\]|\(\?.|\{[\d,]+\}/gs;

/** Model APIs compile patterns with engines such as RE2. Gives one that those read alike, or nothing. */
export function patternForEveryEngine(given: string): string | undefined {
  const pattern = portablePattern(given);
  const tokens = pattern?.match(SYNTAX) ?? [];
  const inClasses = tokens
    .filter((token) => token.startsWith('['))
    .flatMap((set) => set.match(/\\./gs) ?? []);
  if (inClasses.includes('\\b') || [...tokens, ...inClasses].some((token) => BEYOND_RE2.test(token)))
    return undefined;
  // Inside a class, other engines read `[` as the start of another, and a doubled sign as an operator.
  const spelled = (set: string): string =>
    set.replace(/\\.|(?!^)\[|&(?=&)|~(?=~)/gs, (part) =>
      part.length > 1 ? part : part === '[' ? '\\[' : `\\x${part.charCodeAt(0).toString(16)}`,
    );
  return pattern?.replace(SYNTAX, (token) => (token.startsWith('[') ? spelled(token) : token));
}

export function compilesAsUnicode(pattern: string): boolean {
  try {
    new RegExp(pattern, 'u');
    return true;
  } catch {
    return false;
  }
}

export function toRegExp(pattern: string): RegExp {
  return new RegExp(pattern, compilesAsUnicode(pattern) ? 'u' : '');
}
