import { hash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const DIGEST_LENGTH = 64;

export const digest = (content: string | Uint8Array): string => hash('sha256', content, 'hex');

const byFolder = new Map<string, string>();

/** Tells one build of our code from another, which a version does not: every commit between releases has the same. */
export function digestCode(folder: string): string {
  const known = byFolder.get(folder);
  if (known) return known;
  const parts = readdirSync(folder, { withFileTypes: true }).map((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return digestCode(path);
    return /(?<!\.d)\.[jt]s$/.test(path) ? readFileSync(path, 'utf8') : '';
  });
  const result = digest(parts.join('\0'));
  byFolder.set(folder, result);
  return result;
}
