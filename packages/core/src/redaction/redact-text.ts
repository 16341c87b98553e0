import type { Secrets } from './secrets';

export const REDACTED = '***REDACTED***';
export const MAX_TEXT_LENGTH = 4000;

/** A long secret is known by its start, since whoever echoes it may have cut it short. */
const TELLING_LENGTH = 16;
/** A shorter secret counts only as a whole word. */
const DISTINCT_LENGTH = 6;
/** How far past the cut a secret that begins before it is followed. */
const LOOKAHEAD = 500;

/** The one group of each is a secret: an HTTP credential, a JSON Web Token, the password of a URL. */
const CREDENTIALS = [
  /\bBearer ([\w.~+/=-]{16,})/dgi,
  /(?<![\w-])(eyJ[\w-]+\.[\w-]+\.[\w-]*)/dg,
  /:\/\/[^\s/:@]*:([^\s/@]+)@/dg,
];

/** `key=`, `"key":`, or `key:` before a quote. A bare `key: word` is more often prose. */
const KEY = /(?<![\w-])([\w-]+)(?:=|["']: ?|: ?(?=["']))/g;
const VALUE = /"((?:[^"\\]|\\.)*)|'([^']*)|([^\s&,;"'{}[\]]+)/dy;

type Range = readonly [start: number, end: number];

/** The start of a text, without known secrets and without what looks like one. */
export function redactText(text: string, secrets: Secrets): string {
  if (!secrets.areAllKnown) return REDACTED;
  const searched = text.slice(0, MAX_TEXT_LENGTH + LOOKAHEAD);
  const ranges = [...echoesIn(searched, secrets), ...lookalikesIn(searched, secrets)];
  let kept = '';
  let position = 0;
  for (const [start, end] of ranges.sort(([a], [b]) => a - b)) {
    if (start >= MAX_TEXT_LENGTH) break;
    if (start > position || !kept) kept += text.slice(position, start) + REDACTED;
    position = Math.max(position, end);
  }
  kept += text.slice(position, MAX_TEXT_LENGTH);
  const isCut = Math.max(text.length, kept.length) > MAX_TEXT_LENGTH;
  return isCut ? `${kept.slice(0, MAX_TEXT_LENGTH - 1)}…` : kept;
}

function* echoesIn(text: string, { spellings }: Secrets): Generator<Range> {
  for (const secret of spellings) {
    const opening = secret.slice(0, TELLING_LENGTH);
    let start = text.indexOf(opening);
    while (start >= 0) {
      let end = start + opening.length;
      while (end < text.length && text[end] === secret[end - start]) end++;
      const isInWord = /[a-z\d]/i.test(text.charAt(start - 1) + text.charAt(end));
      if (secret.length >= DISTINCT_LENGTH || !isInWord) yield [start, end];
      start = text.indexOf(opening, end);
    }
  }
}

function* lookalikesIn(text: string, { isSecretKey }: Secrets): Generator<Range> {
  const matches: (RegExpExecArray | null)[] = CREDENTIALS.flatMap((pattern) => [...text.matchAll(pattern)]);
  for (const { 0: lead, 1: key = '', index } of text.matchAll(KEY)) {
    VALUE.lastIndex = index + lead.length;
    if (isSecretKey(key)) matches.push(VALUE.exec(text));
  }
  for (const match of matches) {
    const range = match?.indices?.slice(1).find(Boolean);
    if (range) yield range;
  }
}
