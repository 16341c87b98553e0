import { createHash, timingSafeEqual } from 'node:crypto';
import type { CallerRequest, Identity } from '@x/core';
import { readDataFile } from '@x/core/internal';
import { invalidOption } from '../invalid-option';
import { findKeyFault, type ApiKey } from './api-key';
import type { Authenticator } from './authenticator';
import { BadCredential } from './bad-credential';
import { bearerToken } from './bearer-token';
import { toIdentity } from './to-identity';

/** Which keys are accepted. */
export interface ApiKeyAuthenticatorOptions {
  keys?: readonly ApiKey[];
  /** A YAML or JSON file with more of them, under `keys`. */
  file?: string;
  /** `true` lets the app see the key, for keys that are the app's own. */
  forwardKey?: boolean;
}

/**
 * Recognises callers by a key in `X-API-Key` or `Authorization: Bearer`.
 *
 * @example
 * new ApiKeyAuthenticator({ keys: [{ id: 'support-bot', key: process.env.BOT_KEY, roles: ['reader'] }] });
 */
export class ApiKeyAuthenticator implements Authenticator {
  readonly #entries: readonly { digest: Buffer; identity: Identity }[];
  readonly #forwardKey: boolean;

  constructor({ keys = [], file, forwardKey = false }: ApiKeyAuthenticatorOptions) {
    const fault = findKeyFault(keys);
    if (fault) throw invalidOption(`API key ${fault.index + 1}: ${fault.message}`);
    this.#entries = [...keys, ...(file ? readKeys(file) : [])].map(
      ({ key = '', sha256, type = 'service', ...rest }) => ({
        digest: sha256 ? Buffer.from(sha256, 'hex') : digestOf(key),
        identity: toIdentity({ ...rest, type }),
      }),
    );
    const distinct = new Set(this.#entries.map(({ digest }) => digest.toString('hex')));
    if (!distinct.size) throw invalidOption('An ApiKeyAuthenticator needs at least one key.');
    if (distinct.size < this.#entries.length) throw invalidOption('The same API key is listed twice.');
    this.#forwardKey = forwardKey;
  }

  /** Gives nothing where there is no key, and throws for an unknown one. */
  authenticate(headers: CallerRequest['headers']): Identity | undefined {
    const shown = keysIn(headers);
    const identity = shown.map(([, key]) => this.#ownerOf(key)).find(Boolean);
    if (shown.length && !identity) throw new BadCredential('The API key is not known.');
    return identity;
  }

  privateHeaders(headers: CallerRequest['headers']): readonly string[] {
    return this.#forwardKey ? [] : keysIn(headers).flatMap(([name, key]) => (this.#ownerOf(key) ? name : []));
  }

  /** Digests have one length, and all are compared, so the time taken says nothing about any key. */
  #ownerOf(key: string): Identity | undefined {
    const shown = digestOf(key);
    const [match] = this.#entries.filter(({ digest }) => timingSafeEqual(digest, shown));
    return match?.identity;
  }
}

function keysIn(headers: CallerRequest['headers']): [header: string, key: string][] {
  const places = { 'x-api-key': headers['x-api-key'], authorization: bearerToken(headers.authorization) };
  return Object.entries(places).filter((place): place is [string, string] => !!place[1]);
}

function digestOf(key: string): Buffer {
  return createHash('sha256').update(key).digest();
}

function readKeys(file: string): readonly ApiKey[] {
  const { value, faultAt } = readDataFile(file);
  const { keys } = Object(value) as { keys?: unknown };
  if (!Array.isArray(keys) || !keys.length) throw faultAt(['keys'], 'keys must list at least one API key.');
  const fault = findKeyFault(keys);
  if (fault) throw faultAt(['keys', fault.index], fault.message);
  return keys as ApiKey[];
}
