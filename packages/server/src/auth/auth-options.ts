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

const EXEMPT_BY_DEFAULT = ['/health', '/metrics'];

export function authenticatorsOf({ authenticator = [] }: AuthOptions): readonly Authenticator[] {
  return [authenticator].flat();
}

/** Whether a caller without an identity is turned away from a path that is not exempt. */
export function requiresIdentity(options: AuthOptions): boolean {
  const authenticators = authenticatorsOf(options);
  const byDefault = authenticators.length > 0 && authenticators.every((each) => each.requireAuth !== false);
  return options.requireAuth ?? byDefault;
}

export function exemptPathsOf({ exemptPaths = EXEMPT_BY_DEFAULT }: AuthOptions): readonly string[] {
  return exemptPaths;
}

/** Whether every way to call a tool needs an identity. Any other exempt path is taken to be such a way. */
export function guardsEveryCall(options: AuthOptions): boolean {
  return (
    requiresIdentity(options) && exemptPathsOf(options).every((path) => EXEMPT_BY_DEFAULT.includes(path))
  );
}
