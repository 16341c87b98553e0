import type { HttpDetails } from '@x/core';
import { isInsideRow } from './cut-json';
import { jsonMembers, type JsonMember } from './json-members';

const PAGING_WORDS = new Set([
  ...[
    'next',
    'last',
    'after',
    'end',
    'starting',
    'start',
    'search',
    'evaluated',
    'max',
    'since',
    'x',
    'odata',
  ],
  ...['continuation', 'continue', 'marker', 'bookmark', 'scroll', 'resume', 'delta', 'sync', 'pagination'],
  ...['page', 'paging', 'token', 'offset', 'skip', 'index', 'number', 'key', 'id', 'seq', 'batch', 'records'],
  ...['url', 'uri', 'link', 'href', 'path', 'query', 'params', 'results'],
]);
const LEADS_ON =
  /\b(next|after|continu\w+|marker|bookmark|scroll|resume|token|(last|max) .*(id|key|seq|url|link))\b/;
const LEADS_BACK = /\b(prev|previous|before|start|first|current)\b/;
const SAYS_MORE = /^(x )?(has (more|next)( \w+)?|more|is truncated)$/;
const SAYS_DONE = /^(is last( page)?|last( page)?|done)$/;
const ONWARD_RELATION = /"rel(ation)?"\s*:\s*"(next|last)"/;

/**
 * A cut page's cursor leads past the rows that were left out. Gives the JSON with each such cursor or link as null,
 * or with `blank` off without it, and with "has more" true. `paths` say where rows were cut.
 */
export function dropCursors(
  json: string,
  paths: readonly string[][],
  blank: boolean,
): { json: string; dropped: string[] } {
  const dropped: string[] = [];

  const visit = (text: string, path: string[]): string => {
    if (!/^[[{]/.test(text)) return text;
    const members = jsonMembers(text);
    const isList = text.startsWith('[');
    // An object with rows of its own, all there, is another page.
    if (!isList && !leadsToCut(path) && members.some(holdsRows)) return text;
    const hasLostRows =
      !leadsToCut(path) || paths.some((cut) => startsWith(cut, path) && !isInsideRow(cut.slice(path.length)));
    const kept = members.flatMap((member, index) => {
      const place = [...path, isList ? String(index) : (JSON.parse(member.label.slice(0, -1)) as string)];
      if (!hasLostRows && !leadsToCut(place)) return member.label + member.json;
      const value = leadsToCut(place) ? visit(member.json, place) : beside(member.json, place, isList);
      return value === undefined ? [] : member.label + value;
    });
    return isList ? `[${kept.join(',')}]` : `{${kept.join(',')}}`;
  };

  const beside = (text: string, path: string[], isItem: boolean): string | undefined => {
    const isRow = paths.some((cut) => cut.length === path.length - 1 && startsWith(path, cut));
    if (isRow) return text;
    const words = wordsIn(path.at(-1) ?? '');
    if (text === 'false' && (SAYS_MORE.test(words) || words === 'next')) return 'true';
    if (text === 'true' && SAYS_DONE.test(words)) return 'false';
    if (/^(true|false|null)$/.test(text)) return text;
    const isLastLink = /^last( page)?$/.test(words) && /^(\{.*"href"|".*[?/].*=)/s.test(text);
    if (isItem ? !ONWARD_RELATION.test(text) : !isLastLink && !isCursor(words))
      return isItem ? text : visit(text, path);
    dropped.push(path.join('.'));
    return blank && !isItem ? 'null' : undefined;
  };

  const leadsToCut = (path: string[]): boolean => paths.some((cut) => startsWith(cut, path));
  return { json: paths.length ? visit(json, []) : json, dropped };
}

/** The same for the headers of a response. */
export function dropCursorHeaders({ status, headers }: HttpDetails): {
  http: HttpDetails;
  dropped: string[];
} {
  const kept = Object.entries(headers).map(([name, value]) => [name, headerOfCutPage(name, value)] as const);
  return {
    http: { status, headers: Object.fromEntries(kept.filter(([, value]) => value)) },
    dropped: kept.filter(([name, value]) => value !== headers[name]).map(([name]) => `the ${name} header`),
  };
}

function headerOfCutPage(name: string, value: string): string {
  if (name === 'link') {
    const links = value.split(/,(?=\s*<)/);
    return links
      .filter((link) => !/>.*;\s*rel\s*=\s*("[^"]*\b)?(next|last)\b/i.test(link))
      .join(',')
      .trim();
  }
  const words = wordsIn(name);
  const holdsCursor = words.endsWith('pagination') && /next|cursor/i.test(value);
  return isCursor(words) || holdsCursor || (SAYS_MORE.test(words) && value !== 'true') ? '' : value;
}

/** `nextPageToken` and `end_cursor` are, and `nextBillingDate` and `prevCursor` are not. */
function isCursor(words: string): boolean {
  if (/\bcursor\b/.test(words)) return words.includes('next') || !LEADS_BACK.test(words);
  return (
    words !== 'token' && LEADS_ON.test(words) && words.split(' ').every((word) => PAGING_WORDS.has(word))
  );
}

function holdsRows({ label, json }: JsonMember): boolean {
  return /^\[\s*\{/.test(json) && !/link/i.test(label);
}

function wordsIn(name: string): string {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).join(' ').toLowerCase();
}

function startsWith(path: readonly string[], start: readonly string[]): boolean {
  return start.every((step, index) => path[index] === step);
}
