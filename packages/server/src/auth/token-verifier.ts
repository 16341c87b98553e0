import { createPublicKey, type KeyObject } from 'node:crypto';
import { errors, jwtVerify, type JWTVerifyOptions, type JWTVerifyResult } from 'jose';
import { Refusal } from '../http/refusal';
import { invalidOption } from '../invalid-option';
import { BadCredential } from './bad-credential';
import type { Claims } from './identity-from-claims';
import type { JWTAuthenticatorOptions } from './jwt-authenticator';
import { PublishedKeys } from './published-keys';

export interface TokenVerifier {
  /** `resources` are the audiences to accept where the options name none. */
  verify(token: string, resources: readonly string[] | undefined): Promise<Claims>;
  warnings(resources: readonly string[] | undefined): string[];
}

interface Keys {
  verify(token: string, checks: JWTVerifyOptions): Promise<JWTVerifyResult>;
  /** Present where the key is a secret. */
  secretBits?: number;
}

const SIZES = [256, 384, 512];
const FOR_SECRETS = SIZES.map((size) => `HS${size}`);
const FOR_PUBLIC_KEYS = [
  ...['RS', 'PS', 'ES'].flatMap((kind) => SIZES.map((size) => `${kind}${size}`)),
  'EdDSA',
  'Ed25519',
];
const CLOCK_TOLERANCE_SECONDS = 5;

const ANY_AUDIENCE =
  'Without audience (--jwt-audience), a token that the issuer made for any other service is accepted.';
const OTHER_AUDIENCE =
  'A token was refused, since it was not made for resourceUrl (--resource-url). To accept tokens for ' +
  'another audience, name it as audience (--jwt-audience).';

/** The kind of key decides the algorithms, so no token can have a public key used as a secret. */
export function tokenVerifier(options: JWTAuthenticatorOptions): TokenVerifier {
  const keys = readKeys(options);
  const isSecret = keys.secretBits !== undefined;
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
    issuer: issuer && [issuer].flat(),
    requiredClaims: [...requireClaims],
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
  };
  return {
    async verify(token, resources) {
      const accepted = audience ?? resources;
      try {
        return (await keys.verify(token, { audience: accepted && [accepted].flat(), ...checks })).payload;
      } catch (error) {
        if (error instanceof Refusal) throw error;
        const isForOthers = error instanceof errors.JWTClaimValidationFailed && error.claim === 'aud';
        throw new BadCredential(faultOf(error), isForOthers && !audience ? OTHER_AUDIENCE : undefined);
      }
    },
    warnings(resources) {
      if (keys.secretBits !== undefined) return warnOfShortSecret(keys.secretBits, algorithms);
      return (audience ?? resources) ? [] : [ANY_AUDIENCE];
    },
  };
}

/** RFC 7518 asks for a secret as long as the algorithm's hash. */
function warnOfShortSecret(bits: number, algorithms: readonly string[]): string[] {
  const needed = Math.max(...algorithms.map((name) => Number(name.slice(2))));
  if (bits >= needed) return [];
  return [
    `The JWT secret is shorter than the ${needed} bits that HS${needed} needs, so whoever has one token may ` +
      `guess it. Use ${needed / 8} random bytes or more.`,
  ];
}

function readKeys({ secret, publicKey, jwksUrl }: JWTAuthenticatorOptions): Keys {
  if ([secret, publicKey, jwksUrl].filter((each) => each?.length).length !== 1) {
    throw invalidOption('A JWTAuthenticator needs exactly one of secret, publicKey and jwksUrl.');
  }
  if (jwksUrl) return new PublishedKeys(jwksUrl);
  const bytes = Buffer.from((secret?.length ? secret : publicKey) ?? '');
  const isSecret = !publicKey?.length && !bytes.includes('-----BEGIN ');
  const key = isSecret ? bytes : readPublicKey(bytes);
  return {
    verify: (token, checks) => jwtVerify(token, key, checks),
    secretBits: isSecret ? bytes.length * 8 : undefined,
  };
}

function readPublicKey(pem: Buffer): KeyObject {
  try {
    return createPublicKey(pem);
  } catch {
    throw invalidOption('The JWT public key is not a key or a certificate in PEM form.');
  }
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
