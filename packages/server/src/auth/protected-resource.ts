import { jsonReply, pathnameOf, type Incoming, type Route } from '../http/exchange';
import { Refusal } from '../http/refusal';
import { invalidOption } from '../invalid-option';
import { authenticatorsOf, type AuthOptions } from './auth-options';
import { isWebUrl } from './is-web-url';

const WELL_KNOWN = '/.well-known/oauth-protected-resource';

/** Tells OAuth clients where to get a token: the metadata of RFC 9728, and the challenge that points to it. */
export class ProtectedResource {
  /** The URLs that clients are told to get a token for. A `Host` header is the caller's word, and gives none. */
  readonly identifiers: readonly string[] | undefined;
  readonly #issuers: readonly string[];
  readonly #scopes: readonly string[] | undefined;
  readonly #resourceUrl: string | undefined;

  /** `ssePath` is where the SSE transport begins, if it is served. */
  constructor(
    options: AuthOptions,
    private readonly mcpPath: string,
    private readonly ssePath: string | undefined,
  ) {
    const { authorizationServers, scopes, resourceUrl } = options;
    this.#issuers =
      authorizationServers ?? authenticatorsOf(options).flatMap((each) => each.authorizationServers ?? []);
    for (const issuer of this.#issuers) assertUrl('authorizationServers', issuer);
    if (resourceUrl !== undefined) assertUrl('resourceUrl', resourceUrl);
    this.#scopes = scopes;
    this.#resourceUrl = resourceUrl;
    if (!resourceUrl || !this.#issuers.length) return;
    // Clients and issuers differ over a slash at the end, and over capitals and default ports.
    const bare = new URL(resourceUrl).href.replace(/\/$/, '');
    const forSse = ssePath ? [publicBaseUrl(resourceUrl, mcpPath) + ssePath] : [];
    this.identifiers = [...new Set([resourceUrl, bare, `${bare}/`, ...forSse])];
  }

  /** One document for each URL that a client may be given. There is none without an issuer. */
  routes(): [string, Route][] {
    if (!this.#issuers.length) return [];
    const paths = this.ssePath ? [this.mcpPath, this.ssePath] : [this.mcpPath];
    return paths.map((path) => [metadataPathOf(path), this.#document(path)]);
  }

  /** The `WWW-Authenticate` header for a refused request. As RFC 6750 asks, no credential is no error. */
  challenge(incoming: Incoming, path: string, fault: string | undefined): string {
    const { ssePath } = this;
    const isSse = ssePath !== undefined && [ssePath, ssePath.replace(/sse$/, 'messages')].includes(path);
    const metadataUrl = this.#baseUrl(incoming, path) + metadataPathOf(isSse ? ssePath : this.mcpPath);
    const parameters = Object.entries({
      realm: 'mcp',
      error: fault && 'invalid_token',
      error_description: fault,
      resource_metadata: this.#issuers.length ? metadataUrl : undefined,
      scope: this.#scopes?.join(' '),
    }).flatMap(([name, value]) => (value ? `${name}="${value.replace(/[^ !#-[\]-~]/g, '')}"` : []));
    return `Bearer ${parameters.join(', ')}`;
  }

  #document(path: string): Route {
    return {
      open: true,
      anonymous: true,
      answer: (incoming) => {
        if (incoming.method !== 'GET')
          throw new Refusal(405, 'Metadata is read with a GET.', { allow: 'GET' });
        const given = path === this.mcpPath ? this.#resourceUrl : undefined;
        // A sub-app's prefix stands before or after the well-known part.
        const target = incoming.target.replace(WELL_KNOWN, '');
        const reply = jsonReply(200, {
          resource: given ?? this.#baseUrl({ ...incoming, target }, path) + path,
          authorization_servers: this.#issuers,
          scopes_supported: this.#scopes,
          bearer_methods_supported: ['header'],
        });
        // It repeats the caller's own Host, so no cache may hand it to another.
        Object.assign(reply.headers, { 'cache-control': 'no-store', 'access-control-allow-origin': '*' });
        return reply;
      },
    };
  }

  /** What stands before our own paths in the client's URLs: an origin, and the prefix of a mounted app. */
  #baseUrl({ caller: { headers, secure }, target }: Incoming, ownPath: string): string {
    if (this.#resourceUrl) return publicBaseUrl(this.#resourceUrl, this.mcpPath);
    const scheme = secure || headers['x-forwarded-proto']?.startsWith('https') ? 'https' : 'http';
    return `${scheme}://${headers.host ?? 'localhost'}${prefixOf(pathnameOf(target), ownPath)}`;
  }
}

function publicBaseUrl(resourceUrl: string, mcpPath: string): string {
  const { origin, pathname } = new URL(resourceUrl);
  return origin + prefixOf(pathname, mcpPath);
}

function metadataPathOf(path: string): string {
  return path === '/' ? WELL_KNOWN : WELL_KNOWN + path;
}

function prefixOf(pathname: string, ownPath: string): string {
  if (pathname.endsWith(ownPath)) return pathname.slice(0, -ownPath.length);
  return ownPath === '/' ? pathname : '';
}

function assertUrl(option: string, value: string): void {
  if (!isWebUrl(value))
    throw invalidOption(`${option} takes an http or https URL, not ${JSON.stringify(value)}.`);
}
