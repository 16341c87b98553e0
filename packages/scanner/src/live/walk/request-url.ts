import type { Trace } from './trace';
import { keyOf, UNKNOWN, type Call, type Value } from './value';

const AS_TEXT: Value = { kind: 'url', isParsed: false };
const PARSED: Value = { kind: 'url', isParsed: true };

/** The request's URL, where a path of the spelling, such as `c.req.url`, stands for it. */
export function urlAt(path: string): Value | undefined {
  return /\.(url|originalUrl)$/.test(path) ? AS_TEXT : undefined;
}

/** What `new URL(…)` or `new URLSearchParams(…)` makes of the request's URL. Nothing for other calls. */
export function parseUrl({ callee, args }: Call): Value | undefined {
  const parses = callee.kind === 'global' && /^URL(SearchParams)?$/.test(callee.path);
  return parses && args[0]?.kind === 'url' ? PARSED : undefined;
}

export function memberOfUrl(key: string): Value {
  if (key === 'searchParams') return PARSED;
  return key === 'search' || key === 'href' ? AS_TEXT : UNKNOWN;
}

/** Notes a call such as `url.searchParams.get('code')`. Nothing for other calls. */
export function readFromUrl({ self, name, args }: Call, trace: Trace): Value | undefined {
  const key = keyOf(args[0]);
  if (self?.kind !== 'url' || name !== 'get' || !key) return undefined;
  // It gets no type, as the source reader may know a better one than text.
  if (!trace.ruledOut) trace.searched.push({ in: 'query', name: key, schema: {} });
  return UNKNOWN;
}
