import type { CallerRequest, Identity } from '@x/core';
import type { Authenticator, Connection } from './authenticator';
import { bearerToken } from './bearer-token';
import { identityFromClaims, type ClaimMapping } from './identity-from-claims';
import { isWebUrl } from './is-web-url';
import type * as Verifier from './token-verifier';

/** Give exactly one of `secret`, `publicKey` and `jwksUrl`. */
export interface JWTAuthenticatorOptions {
  /** The secret that tokens are signed with. A key in PEM form is taken as `publicKey`. */
  secret?: string | Uint8Array;
  /** A public key or a certificate, in PEM form. */
  publicKey?: string | Uint8Array;
  /** Where the issuer publishes its keys. They are cached, and fetched again when a new one appears. */
  jwksUrl?: string;
  /** The default is HS256 for a secret, and every public-key algorithm otherwise. */
  algorithms?: readonly string[];
  /** A token must be meant for this audience, or for one of these. For OAuth, the default is `resourceUrl`. */
  audience?: string | readonly string[];
  /** A token must come from this issuer, or from one of these. */
  issuer?: string | readonly string[];
  claimMapping?: ClaimMapping;
  /** The claims that a token must have. The one that holds the ID, `sub` by default, is always needed. */
  requireClaims?: readonly string[];
  /** `false` lets in callers who have no token. A bad token is still refused. */
  requireAuth?: boolean;
  /** `false` keeps the token from the app. By default the app gets it, as it would over HTTP. */
  forwardToken?: boolean;
}

/**
 * Recognises callers by the JSON Web Token in `Authorization: Bearer`.
 *
 * @example
 * const authenticator = new JWTAuthenticator({ jwksUrl, issuer, audience: 'https://api.example.com/mcp' });
 * await serve(registry, { transport: 'streamable-http', authenticator });
 */
export class JWTAuthenticator implements Authenticator {
  readonly requireAuth: boolean;
  readonly authorizationServers: readonly string[];
  readonly #verifier: Verifier.TokenVerifier;
  readonly #claimMapping: ClaimMapping;
  readonly #forwardToken: boolean;

  constructor(options: JWTAuthenticatorOptions) {
    const { claimMapping = {}, requireAuth = true, forwardToken = true, issuer = [] } = options;
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- import() fails in a host app's jest
    this.#verifier = (require('./token-verifier') as typeof Verifier).tokenVerifier(options);
    this.#claimMapping = claimMapping;
    this.#forwardToken = forwardToken;
    this.requireAuth = requireAuth;
    this.authorizationServers = [issuer].flat().filter(isWebUrl);
  }

  /** Gives nothing where there is no token, and rejects a bad one. */
  authenticate({ authorization }: CallerRequest['headers']): Promise<Identity | undefined>;
  /** Without an `audience`, the token must be meant for one of the connection's `resources`, if it has any. */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- the first signature is promised as it is
  authenticate(headers: CallerRequest['headers'], connection: Connection): Promise<Identity | undefined>;
  async authenticate(
    { authorization }: CallerRequest['headers'],
    { resources }: Connection = {},
  ): Promise<Identity | undefined> {
    const token = bearerToken(authorization);
    if (!token) return undefined;
    return identityFromClaims(await this.#verifier.verify(token, resources), this.#claimMapping);
  }

  warnings({ resources }: Pick<Connection, 'resources'>): readonly string[] {
    return this.#verifier.warnings(resources);
  }

  privateHeaders({ authorization }: CallerRequest['headers']): readonly string[] {
    return !this.#forwardToken && bearerToken(authorization) ? ['authorization'] : [];
  }
}
