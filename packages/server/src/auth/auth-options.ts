import type { Authenticator } from './authenticator';
import type { ContextFactory } from './context-factory';

/** Who may come in over HTTP, and how they are recognised. */
export interface AuthOptions {
  /** Of several, the first that knows the caller decides. */
  authenticator?: Authenticator | readonly Authenticator[];
  /** Maps the user that the host's middleware has put on the request, where no authenticator knows them. */
  contextFactory?: ContextFactory;
  /** Whether a caller without an identity gets a 401. It is on by default where there is an authenticator. */
  requireAuth?: boolean;
  /** The paths that need no credential. The default is `/health` and `/metrics`. */
  exemptPaths?: readonly string[];
  /** The issuers that OAuth clients are sent to. The default is a `JWTAuthenticator`'s `issuer`, if a URL. */
  authorizationServers?: readonly string[];
  /** The scopes that OAuth clients ask for. */
  scopes?: readonly string[];
  /** The MCP endpoint's URL as clients know it. The default is worked out from each request. */
  resourceUrl?: string;
}

export function authenticatorsOf({ authenticator = [] }: AuthOptions): readonly Authenticator[] {
  return [authenticator].flat();
}

/** Whether a caller without an identity is turned away from a path. */
export function needsIdentity(options: AuthOptions, path: string): boolean {
  const { requireAuth, exemptPaths = ['/health', '/metrics'] } = options;
  const authenticators = authenticatorsOf(options);
  const byDefault = authenticators.length > 0 && authenticators.every((each) => each.requireAuth !== false);
  return (requireAuth ?? byDefault) && !exemptPaths.includes(path);
}
