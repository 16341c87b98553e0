import { createPublicKey, type KeyObject } from 'node:crypto';
import { createRemoteJWKSet, errors, jwtVerify, type JWTVerifyGetKey } from 'jose';
import { Refusal } from '../http/refusal';
import { invalidOption } from '../invalid-option';
import { BadCredential } from './bad-credential';
import type { Claims } from './identity-from-claims';
import { isLoopback } from './is-loopback';
import { isWebUrl } from './is-web-url';
import type { JWTAuthenticatorOptions } from './jwt-authenticator';

export type TokenVerifier = (token: string) => Promise<Claims>;

const SIZES = [256, 384, 512];
const FOR_SECRETS = SIZES.map((size) => `HS${size}`);
const FOR_PUBLIC_KEYS = [
  ...['RS', 'PS', 'ES'].flatMap((kind) => SIZES.map((size) => `${kind}${size}`)),
  'EdDSA',
];
const CLOCK_TOLERANCE_SECONDS = 5;

/** The kind of key decides the algorithms, so no token can have a public key used as a secret. */
export function tokenVerifier(options: JWTAuthenticatorOptions): TokenVerifier {
  const { getKey, isSecret } = keySourceOf(options);
  const fitting = isSecret ? FOR_SECRETS : FOR_PUBLIC_KEYS;
  const { algorithms = isSecret ? ['HS256'] : fitting, audience, issuer, requireClaims = [] } = options;
  if (!algorithms.length || algorithms.some((each) => !fitting.includes(each))) {
    const kind = isSecret ? 'a secret' : 'a public key';
    throw invalidOption(
      `The JWT algorithms for ${kind} are ${fitting.join(', ')}, not [${algorithms.join(', ')}].`,
    );
  }
  // jose skips the check of an empty value, which is most often a variable that was not set.
  if (audience?.length === 0 || issuer?.length === 0) {
    throw invalidOption('The JWT audience and issuer must not be empty.');
  }
  const checks = {
    algorithms: [...algorithms],
    audience: audience && [audience].flat(),
    issuer: issuer && [issuer].flat(),
    requiredClaims: [...requireClaims],
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
  };
  return async (token) => {
    try {
      return (await jwtVerify(token, getKey, checks)).payload;
    } catch (error) {
      throw error instanceof Refusal ? error : new BadCredential(faultOf(error));
    }
  };
}

function keySourceOf({ secret, publicKey, jwksUrl }: JWTAuthenticatorOptions): {
  getKey: JWTVerifyGetKey;
  isSecret: boolean;
} {
  if ([secret, publicKey, jwksUrl].filter((each) => each?.length).length !== 1) {
    throw invalidOption('A JWTAuthenticator needs exactly one of secret, publicKey and jwksUrl.');
  }
  if (jwksUrl) return { getKey: publishedKeys(jwksUrl), isSecret: false };
  const bytes = Buffer.from((secret?.length ? secret : publicKey) ?? '');
  const isSecret = !publicKey?.length && !bytes.includes('-----BEGIN ');
  const key = isSecret ? bytes : readPublicKey(bytes);
  return { getKey: () => key, isSecret };
}

function readPublicKey(pem: Buffer): KeyObject {
  try {
    return createPublicKey(pem);
  } catch {
    throw invalidOption('The JWT public key is not a key or a certificate in PEM form.');
  }
}

function publishedKeys(jwksUrl: string): JWTVerifyGetKey {
  const url = isWebUrl(jwksUrl) ? new URL(jwksUrl) : undefined;
  if (!url || (url.protocol !== 'https:' && !isLoopback(url.hostname))) {
    throw invalidOption('jwksUrl must be an https URL, or an http URL on this machine.');
  }
  const keys = createRemoteJWKSet(url);
  return (header, token) =>
    keys(header, token).catch((cause: unknown) => {
      if (cause instanceof errors.JWKSNoMatchingKey || cause instanceof errors.JWKSMultipleMatchingKeys)
        throw cause;
      // A 401 would make the client throw away a token that may be good.
      const message = "The token cannot be checked now: the issuer's keys cannot be fetched.";
      throw Object.assign(new Refusal(503, message, { 'retry-after': '5' }), { cause });
    });
}

function faultOf(error: unknown): string {
  if (error instanceof errors.JWTExpired) return 'The token has expired.';
  if (error instanceof errors.JOSEAlgNotAllowed) return "The token's algorithm is not accepted.";
  if (error instanceof errors.JWTClaimValidationFailed) {
    const { claim, reason } = error;
    return reason === 'missing'
      ? `The token has no ${claim} claim.`
      : `The token's ${claim} claim is not accepted.`;
  }
  return 'The token is malformed, or not signed with a known key.';
}
