import { isId, isTextList, type IdentityInit } from './to-identity';

/** A key, and the identity of whoever shows it. The type is `service` unless given. */
export interface ApiKey extends IdentityInit {
  key?: string;
  /** In place of `key`: its SHA-256 in hex, so that the list holds no secret. */
  sha256?: string;
}

const FIELDS = ['id', 'key', 'sha256', 'type', 'roles', 'attrs'];

/** The first entry that is wrong. The message quotes nothing from it, as any part may be a misplaced key. */
export function findKeyFault(entries: readonly unknown[]): { index: number; message: string } | undefined {
  for (const [index, entry] of entries.entries()) {
    const message = faultOf(Object(entry) as Record<string, unknown>);
    if (message) return { index, message };
  }
  return undefined;
}

function faultOf(entry: Record<string, unknown>): string | undefined {
  const { id, key, sha256, type = '', roles = [] } = entry;
  if (Object.keys(entry).some((field) => !FIELDS.includes(field)))
    return `An entry takes only ${FIELDS.join(', ')}.`;
  if (!isId(id)) return 'id must name whoever holds the key.';
  if ((key === undefined) === (sha256 === undefined)) return 'Give either key or sha256.';
  if (key !== undefined && !fits(key, /^[!-~]+$/))
    return 'key must be a text of ASCII characters without spaces.';
  if (sha256 !== undefined && !fits(sha256, /^[\da-f]{64}$/i)) return 'sha256 must be 64 hex digits.';
  if (typeof type !== 'string') return 'type must be a text.';
  return isTextList(roles) ? undefined : 'roles must be a list of texts.';
}

function fits(value: unknown, pattern: RegExp): boolean {
  return typeof value === 'string' && pattern.test(value);
}
