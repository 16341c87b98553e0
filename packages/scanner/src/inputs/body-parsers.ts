import type { AppFunction } from '../adapter';
import { closureOf } from '../closures/closure-of';
import { peek } from '../live/peek';
import type { RouteFacts } from '../route-facts';

/** One of body-parser's middlewares, such as `express.text({ type: 'text/csv' })`. */
export interface BodyParser {
  kind: 'json' | 'urlencoded' | 'text' | 'raw';
  /** Its option `type`. Null where that is a function, or is not known. */
  type?: string | readonly string[] | null;
  /** It was given to the route itself, and not to `use`. */
  isOwn?: boolean;
}

const JSON_TYPE = 'application/json';

/** What each kind takes by default. Where several would do, the first is chosen. */
const DEFAULT_TYPES = {
  json: JSON_TYPE,
  urlencoded: 'application/x-www-form-urlencoded',
  text: 'text/plain',
  raw: 'application/octet-stream',
};

/** The words that type-is takes for a media type. Of its file extensions, these are the ones that bodies have. */
const SHORTHANDS = new Map([
  ['urlencoded', DEFAULT_TYPES.urlencoded],
  ['multipart', 'multipart/*'],
  ['txt', DEFAULT_TYPES.text],
  ['text', DEFAULT_TYPES.text],
  ['bin', DEFAULT_TYPES.raw],
  ...['csv', 'html', 'yaml', 'markdown'].map((word) => [word, `text/${word}`] as const),
  ...['json', 'xml', 'pdf', 'zip'].map((word) => [word, `application/${word}`] as const),
]);

/**
 * Recognizes a middleware of body-parser. That has no public way to its options, so they come from its closure.
 *
 * @example
 * readBodyParser(express.text({ type: 'text/csv' })); // { kind: 'text', type: 'text/csv' }
 */
export function readBodyParser(middleware: object): BodyParser | undefined {
  const name = peek(middleware, 'name');
  const kind = typeof name === 'string' && /^(json|urlencoded|text|raw)Parser$/.exec(name)?.[1];
  if (!kind || typeof middleware !== 'function') return undefined;
  const variables = closureOf(middleware as AppFunction);
  const options = variables?.get('readOptions') ?? variables?.get('normalizedOptions');
  const check = peek(options, 'shouldParse') ?? variables?.get('shouldParse');
  const type = peek(check, 'name') === 'checkType' ? closureOf(check as AppFunction)?.get('type') : undefined;
  return { kind, type: type ?? null } as BodyParser;
}

/**
 * The media type in which to send a body so that one of a route's parsers takes it. `others` is what else is
 * known of the route.
 *
 * @example
 * bodyParserFacts([{ kind: 'json', type: 'application/merge-patch+json' }], []);
 */
export function bodyParserFacts(parsers: readonly BodyParser[], others: readonly RouteFacts[]): RouteFacts[] {
  const text = parsers.find(({ kind, type }) => kind === 'text' && type !== null);
  const textBodyType = text && typesTakenBy(text)[0];
  const fallback: RouteFacts[] = textBodyType ? [{ source: 'path', textBodyType }] : [];
  const chosen = chooseParser(parsers, others);
  const types = chosen ? typesTakenBy(chosen) : [];
  const exact = types.find((type) => !type.includes('*'));
  const bodyType = exact ?? types[0]?.replace(/^(\*|application)\/\*\+/, 'application/vnd.any+');
  if (!bodyType) return fallback;
  if (!chosen?.isOwn && (chosen?.kind === 'text' || chosen?.kind === 'raw'))
    return [{ source: 'path', bodyType }];
  // A document knows better which of several types the handler expects.
  return [{ source: exact && types.length === 1 ? 'validator' : 'types', bodyType }];
}

/** Nothing where plain JSON will do. */
function chooseParser(parsers: readonly BodyParser[], others: readonly RouteFacts[]): BodyParser | undefined {
  const own = parsers.filter(({ isOwn }) => isOwn);
  if (own.some(takesJson)) return undefined;
  if (!parsers.some(takesJson)) return preferred(own) ?? preferred(parsers);
  // Beside the app's JSON parser, the route's own one shows what it is for, unless JSON can carry its fields.
  const hasFields = others.some(({ inputs }) => Object.keys(inputs?.body?.properties ?? {}).length);
  const special = preferred(own);
  return special?.kind === 'json' || (special?.kind !== 'urlencoded' && !hasFields) ? special : undefined;
}

function preferred(parsers: readonly BodyParser[]): BodyParser | undefined {
  return Object.keys(DEFAULT_TYPES).flatMap((kind) => parsers.filter((each) => each.kind === kind))[0];
}

function takesJson(parser: BodyParser): boolean {
  if (parser.type === null) return parser.kind !== 'urlencoded';
  return typesTakenBy(parser).some((type) => /^(\*|application)\/(\*|json)$/.test(type));
}

function typesTakenBy({ kind, type }: BodyParser): string[] {
  return [type ?? DEFAULT_TYPES[kind]].flat().flatMap((word) => {
    if (word.startsWith('+')) return `*/*${word}`;
    return word.includes('/') ? word.toLowerCase() : (SHORTHANDS.get(word.replace(/^\./, '')) ?? []);
  });
}
