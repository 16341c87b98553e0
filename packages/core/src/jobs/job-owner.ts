import type { Context } from '../module/context';

/**
 * Whom a job belongs to: the caller's identity, or else the credential that it sent for the app to judge.
 * Callers with neither cannot be told apart, and are kept from each other's jobs by the random ID alone.
 */
export async function jobOwner(jobId: string, { identity, request }: Context): Promise<string> {
  const headers = request?.headers ?? {};
  const caller = identity
    ? [identity.type, identity.id]
    : (headers.authorization ?? headers['x-api-key'] ?? headers.cookie ?? null);
  const digest = await crypto.subtle.digest(
    'SHA-256',
    new TextEncoder().encode(JSON.stringify([jobId, caller])),
  );
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
}
