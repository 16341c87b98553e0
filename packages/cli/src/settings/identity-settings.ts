import { UsageError } from '../cli-error';
import type { Setting } from './setting';
import * as types from './value-types';

const apiKeys: types.ValueType<{ id: string; key: string; roles: string[] }[]> = {
  hint: 'repeatable',
  repeats: true,
  parse: (texts) =>
    texts.map((line) => {
      const [, id, key, roles] = /^([^:]+):([^:\s]+)(?::([^:]+))?$/.exec(line.trim()) ?? [];
      // The text is not repeated, since it holds a secret.
      if (!id || !key) throw new UsageError('write a key as name:key, or as name:key:role,role.');
      return { id, key, roles: roles ? types.words.parse([roles]) : [] };
    }),
};

/** Who may call over HTTP. */
// prettier-ignore
export const IDENTITY_SETTINGS = {
  apiKey: { group: 'Identity', flag: '--api-key <name:key:roles>', variable: 'XSCAN_API_KEY',
    type: apiKeys, secret: true, help: 'let in whoever shows this key' },
  apiKeys: { group: 'Identity', flag: '--api-keys <file>', variable: 'XSCAN_API_KEYS',
    type: types.path, help: 'a YAML or JSON file of keys' },
  forwardApiKey: { group: 'Identity', flag: '--forward-api-key', variable: 'XSCAN_FORWARD_API_KEY',
    type: types.toggle, default: false, help: "let the app see the caller's key" },

  jwtSecret: { group: 'Identity', flag: '--jwt-secret <secret>', variable: 'XSCAN_JWT_SECRET',
    type: types.text, secret: true, help: 'accept tokens signed with this secret' },
  jwtKeyFile: { group: 'Identity', flag: '--jwt-key-file <file>', variable: 'XSCAN_JWT_KEY_FILE',
    type: types.path, help: 'accept tokens that this public key verifies' },
  jwksUrl: { group: 'Identity', flag: '--jwks-url <url>', variable: 'XSCAN_JWKS_URL',
    type: types.text, help: 'accept tokens that the keys at this URL verify' },
  jwtAlgorithm: { group: 'Identity', flag: '--jwt-algorithm <names>', variable: 'XSCAN_JWT_ALGORITHM',
    type: types.words, help: 'the algorithms to accept; HS256 for a secret' },
  jwtAudience: { group: 'Identity', flag: '--jwt-audience <names>', variable: 'XSCAN_JWT_AUDIENCE',
    type: types.words, help: 'whom a token must be meant for' },
  jwtIssuer: { group: 'Identity', flag: '--jwt-issuer <issuer>', variable: 'XSCAN_JWT_ISSUER',
    type: types.text, help: 'whom a token must come from' },
  jwtIdClaim: { group: 'Identity', flag: '--jwt-id-claim <name>', variable: 'XSCAN_JWT_ID_CLAIM',
    type: types.text, help: 'the claim that names the caller, if not sub' },
  jwtRolesClaim: { group: 'Identity', flag: '--jwt-roles-claim <name>', variable: 'XSCAN_JWT_ROLES_CLAIM',
    type: types.text, help: 'the claim that lists roles, if not roles' },
  jwtWithhold: { group: 'Identity', flag: '--jwt-withhold', variable: 'XSCAN_JWT_WITHHOLD',
    type: types.toggle, default: false, help: "keep the caller's token from the app" },

  allowAnonymous: { group: 'Identity', flag: '--allow-anonymous', aliases: ['--no-jwt-require-auth'],
    variable: 'XSCAN_ALLOW_ANONYMOUS',
    type: types.toggle, default: false, help: 'let in callers without a credential too' },
  exemptPaths: { group: 'Identity', flag: '--exempt-paths <paths>', variable: 'XSCAN_EXEMPT_PATHS',
    type: types.words, help: 'paths that need no credential, if not /health,/metrics' },
  authorizationServers: { group: 'Identity', flag: '--authorization-server <urls>', variable: 'XSCAN_AUTHORIZATION_SERVER', key: 'authorizationServers',
    type: types.words, help: 'where OAuth clients get a token, if not the issuer' },
  scopes: { group: 'Identity', flag: '--scopes <names>', variable: 'XSCAN_SCOPES',
    type: types.words, help: 'what OAuth clients ask for' },
  resourceUrl: { group: 'Identity', flag: '--resource-url <url>', variable: 'XSCAN_RESOURCE_URL',
    type: types.text, help: "the endpoint's public URL, as behind a proxy" },

  tlsCert: { group: 'Identity', flag: '--tls-cert <file>', variable: 'XSCAN_TLS_CERT',
    type: types.path, help: 'serve HTTPS with this certificate' },
  tlsKey: { group: 'Identity', flag: '--tls-key <file>', variable: 'XSCAN_TLS_KEY',
    type: types.path, help: "the certificate's private key" },
  tlsPassphrase: { group: 'Identity', flag: '--tls-passphrase <text>', variable: 'XSCAN_TLS_PASSPHRASE',
    type: types.text, secret: true, help: 'for an encrypted key' },
  tlsClientCa: { group: 'Identity', flag: '--tls-client-ca <file>', variable: 'XSCAN_TLS_CLIENT_CA',
    type: types.path, help: 'clients need a certificate from this authority' },
} as const satisfies Record<string, Setting>;
