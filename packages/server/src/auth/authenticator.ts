import type { PeerCertificate } from 'node:tls';
import type { CallerRequest } from '@x/core';
import type { IdentityInit } from './to-identity';

/** What is known about a request beside its headers. */
export interface Connection {
  /** The address at the other end. */
  readonly address?: string;
  /** Whether it is TLS. */
  readonly secure?: boolean;
  /** The client's certificate, where TLS has verified one. */
  readonly certificate?: PeerCertificate;
  /** What an OAuth token's audience may be, where the server publishes metadata with a `resourceUrl`. */
  readonly resources?: readonly string[];
}

type Recognised = IdentityInit | null | undefined;

/**
 * Finds out who sent a request.
 *
 * @example
 * const authenticator: Authenticator = {
 *   authenticate: async ({ cookie }) => (await sessions.find(cookie))?.user,
 * };
 */
export interface Authenticator {
  /** Gives nothing for a caller that it does not know. If it throws, the request fails. */
  authenticate(headers: CallerRequest['headers'], connection: Connection): Recognised | Promise<Recognised>;
  /** The headers of a request that hold a credential for x-scan alone. Modules and the app never see them. */
  privateHeaders?(headers: CallerRequest['headers']): readonly string[];
  /** `false` lets in callers who have no credential. */
  readonly requireAuth?: boolean;
  /** The issuers that OAuth clients are sent to for a token. */
  readonly authorizationServers?: readonly string[];
  /** What is unsafe about its setup. A server logs these when it starts. */
  warnings?(server: Pick<Connection, 'resources'>): readonly string[];
}
