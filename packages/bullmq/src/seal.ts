import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';
import { ModuleError } from '@x/core';

const SHORTEST_SECRET = 32;
const [NONCE_BYTES, TAG_BYTES] = [12, 16];
const CIPHER = 'aes-256-gcm';

/** Encrypts what goes into Redis, so that whoever reaches Redis can neither read nor forge it. */
export class Seal {
  readonly #cipherKey: Buffer;
  readonly #digestKey: Buffer;

  constructor(secret: string | undefined) {
    if (typeof secret !== 'string' || secret.length < SHORTEST_SECRET) {
      throw new ModuleError(
        'CONFIG_INVALID',
        `Redis needs a secret of at least ${SHORTEST_SECRET} characters, the same for every server and worker, ` +
          "to encrypt callers' credentials. Make one with: openssl rand -base64 32",
      );
    }
    const keyFor = (use: string): Buffer => Buffer.from(hkdfSync('sha256', secret, 'x-scan', use, 32));
    this.#cipherKey = keyFor('cipher');
    this.#digestKey = keyFor('digest');
  }

  /** `place` says where the value belongs. It opens nowhere else, so it cannot be moved to another job. */
  close(value: unknown, place: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, this.#cipherKey, nonce).setAAD(Buffer.from(place));
    const body = Buffer.concat([cipher.update(JSON.stringify(value), 'utf8'), cipher.final()]);
    return Buffer.concat([nonce, cipher.getAuthTag(), body]).toString('base64');
  }

  open(sealed: string, place: string): unknown {
    try {
      const bytes = Buffer.from(sealed, 'base64');
      const nonce = bytes.subarray(0, NONCE_BYTES);
      const decipher = createDecipheriv(CIPHER, this.#cipherKey, nonce, { authTagLength: TAG_BYTES });
      decipher.setAAD(Buffer.from(place)).setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
      const body = decipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES));
      return JSON.parse(Buffer.concat([body, decipher.final()]).toString());
    } catch {
      const message = 'What Redis holds cannot be decrypted. Every server and worker needs the same secret.';
      throw new ModuleError('CONFIG_INVALID', message);
    }
  }

  /** A name for a key that does not give away the text. */
  digest(text: string): string {
    return createHmac('sha256', this.#digestKey).update(text).digest('base64url');
  }
}
