import {
  createRemoteJWKSet,
  decodeJwt,
  decodeProtectedHeader,
  errors,
  jwtVerify,
  type JWTVerifyGetKey,
  type JWTVerifyOptions,
  type JWTVerifyResult,
  type KeyLike,
} from 'jose';
import { Refusal } from '../http/refusal';
import { invalidOption } from '../invalid-option';
import { isLoopback } from './is-loopback';
import { isWebUrl } from './is-web-url';

/** The least time between two fetches, so that made-up tokens cannot make us flood the issuer. */
const COOLDOWN_SECONDS = 5;
/** How far the issuer's clock, and a cache before its keys, may lag. */
const LAG_SECONDS = 60;

/** The keys that an issuer publishes as a JWKS. They are fetched again for a token that none of them signed. */
export class PublishedKeys {
  readonly #keys: ReturnType<typeof createRemoteJWKSet>;
  #fetchedAt = 0;
  #fetches = 0;

  constructor(jwksUrl: string) {
    const url = isWebUrl(jwksUrl) ? new URL(jwksUrl) : undefined;
    if (!url || (url.protocol !== 'https:' && !isLoopback(url.hostname))) {
      throw invalidOption('jwksUrl must be an https URL, or an http URL on this machine.');
    }
    // jose's own refetch does not say whether it took place, and misses tokens without a `kid`.
    this.#keys = createRemoteJWKSet(url, { cooldownDuration: Infinity });
  }

  async verify(token: string, checks: JWTVerifyOptions): Promise<JWTVerifyResult> {
    const fetchesBefore = this.#fetches;
    try {
      return await this.#verifyWithAnyKey(token, checks);
    } catch (error) {
      if (this.#fetches !== fetchesBefore || !mayHaveNewKey(token, error)) throw error;
      if (nowInSeconds() < this.#fetchedAt + COOLDOWN_SECONDS) {
        const { iat = Infinity } = decodeJwt(token);
        throw iat < this.#fetchedAt - LAG_SECONDS ? error : tryLater('its key is not known yet');
      }
    }
    await this.#fetch();
    return this.#verifyWithAnyKey(token, checks);
  }

  async #verifyWithAnyKey(token: string, checks: JWTVerifyOptions): Promise<JWTVerifyResult> {
    try {
      return await jwtVerify(token, this.#findKey, checks);
    } catch (error) {
      if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
      for await (const key of error as AsyncIterable<KeyLike>) {
        try {
          return await jwtVerify(token, key, checks);
        } catch (failure) {
          // jose throws a TypeError for a key that is unfit, such as a short one for RSA.
          const isOtherKey = failure instanceof errors.JWSSignatureVerificationFailed;
          if (!isOtherKey && failure instanceof errors.JOSEError) throw failure;
        }
      }
      throw new errors.JWSSignatureVerificationFailed();
    }
  }

  readonly #findKey: JWTVerifyGetKey = async (header, token) => {
    if (!this.#keys.fresh) await this.#fetch();
    return this.#keys(header, token).catch((cause: unknown) => {
      if (cause instanceof errors.JWKSNoMatchingKey || cause instanceof errors.JWKSMultipleMatchingKeys)
        throw cause;
      throw tryLater("the issuer's key cannot be read", cause);
    });
  };

  async #fetch(): Promise<void> {
    try {
      await this.#keys.reload();
    } catch (cause) {
      throw tryLater("the issuer's keys cannot be fetched", cause);
    }
    this.#fetchedAt = nowInSeconds();
    this.#fetches++;
  }
}

function mayHaveNewKey(token: string, error: unknown): boolean {
  if (error instanceof errors.JWKSNoMatchingKey) return true;
  return error instanceof errors.JWSSignatureVerificationFailed && !decodeProtectedHeader(token).kid;
}

/** A 401 would make the client throw away a token that may be good. */
function tryLater(reason: string, cause?: unknown): Refusal {
  const headers = { 'retry-after': String(COOLDOWN_SECONDS) };
  return Object.assign(new Refusal(503, `The token cannot be checked now: ${reason}.`, headers), { cause });
}

function nowInSeconds(): number {
  return Date.now() / 1000;
}
