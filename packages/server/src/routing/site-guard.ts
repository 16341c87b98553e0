import type { CallerRequest } from '@x/core';
import { Refusal } from '../http/refusal';
import { invalidOption } from '../invalid-option';
import type { HttpOptions } from '../options/server-options';

const HOST = /^(\[[\da-f:.]+\]|[\w.-]+?)\.?(?::\d*)?$/;
const IP_ADDRESS = /^(\d+\.\d+\.\d+\.\d+|\[.+\])$/;
const LOOPBACK_NAME = /^((.+\.)?localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;
const LOOPBACK_ADDRESS = /^((::ffff:)?127\.|::1$)/;

/**
 * Keeps web pages from calling the server through their visitor's browser, be it across origins or by
 * pointing a name of their own at this machine (DNS rebinding).
 */
export class SiteGuard {
  readonly #hosts: readonly string[] | undefined;
  readonly #origins: readonly string[];

  constructor({ allowedHosts, allowedOrigins = [] }: HttpOptions) {
    this.#hosts = allowedHosts?.length ? allowedHosts.map(hostPattern) : undefined;
    this.#origins = allowedOrigins.map(originPattern);
  }

  /** Throws a 403 that names the option which would let the request in. */
  check(caller: CallerRequest): void {
    const { host = '', origin } = caller.headers;
    const hostname = hostnameOf(host);
    if (!this.#isOwnName(hostname) && !this.#acceptsAnyName(caller)) {
      throw new Refusal(
        403,
        `The host ${JSON.stringify(host)} is not allowed. If this server is meant to be reached by that ` +
          'name, as it is behind a proxy, add the name to the allowedHosts option (--allowed-hosts).',
      );
    }
    if (origin === undefined || this.listsOrigin(origin)) return;
    const originHost = /^https?:\/\/(.+)/.exec(origin)?.[1] ?? '';
    if (LOOPBACK_NAME.test(hostnameOf(originHost))) return;
    // A rebound page has the same origin as its Host too, so that counts only for a name known to be ours.
    if (originHost === host && this.#isOwnName(hostname)) return;
    throw new Refusal(
      403,
      `The origin ${JSON.stringify(origin)} is not allowed. To let its pages call this server, add it to ` +
        'the allowedOrigins option (--allowed-origins).',
    );
  }

  listsOrigin(origin: string): boolean {
    return this.#origins.includes(origin) || this.#origins.includes('*');
  }

  /** Nobody can rebind `localhost` or a bare address. */
  #isOwnName(hostname: string): boolean {
    if (LOOPBACK_NAME.test(hostname) || IP_ADDRESS.test(hostname)) return true;
    return (this.#hosts ?? []).some((pattern) =>
      pattern.startsWith('*.') ? hostname.endsWith(pattern.slice(1)) : hostname === pattern,
    );
  }

  /**
   * Rebinding can't pass a certificate check, and from another machine it is stopped by its Origin.
   * X-Forwarded-* headers prove nothing here: a rebound page can set them.
   */
  #acceptsAnyName({ address, secure }: CallerRequest): boolean {
    if (this.#hosts) return this.#hosts.includes('*');
    return secure === true || (address !== undefined && !LOOPBACK_ADDRESS.test(address));
  }
}

function hostnameOf(host: string): string {
  return HOST.exec(host.toLowerCase())?.[1] ?? '';
}

function hostPattern(entry: string): string {
  if (entry === '*') return entry;
  const wildcard = entry.startsWith('*.') ? '*.' : '';
  const hostname = hostnameOf(entry.slice(wildcard.length));
  if (hostname) return wildcard + hostname;
  throw invalidOption(`allowedHosts takes names such as api.example.com, not ${JSON.stringify(entry)}.`);
}

function originPattern(entry: string): string {
  if (entry === '*') return entry;
  const url = URL.canParse(entry) ? new URL(entry) : undefined;
  if (url?.host && !url.host.includes('*')) return `${url.protocol}//${url.host}`;
  throw invalidOption(
    `allowedOrigins takes origins such as https://app.example.com, not ${JSON.stringify(entry)}.`,
  );
}
