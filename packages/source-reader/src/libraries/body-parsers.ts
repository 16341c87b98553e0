import type { BodyParser } from '@x/scanner';
import { dig } from '../evaluation/members';
import { flatten, Opaque, textOf, type Value } from '../evaluation/values';

/** The parser that a call such as `express.text({ type: 'text/csv' })` makes. */
export function readParserCall(value: Value): BodyParser[] {
  const isParser = value instanceof Opaque && /^(express|body-parser)$/.test(value.origin);
  return isParser ? readParser(value.name, value.args[0]) : [];
}

export function readParser(kind: string | undefined, options: Value): BodyParser[] {
  if (kind !== 'json' && kind !== 'urlencoded' && kind !== 'text' && kind !== 'raw') return [];
  const given = dig(options, 'type');
  if (given === undefined) return [{ kind }];
  const types = flatten(given).map(textOf);
  return [{ kind, type: types.every((type) => type !== undefined) ? types : null }];
}
