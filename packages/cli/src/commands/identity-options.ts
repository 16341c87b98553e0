import { readFileSync } from 'node:fs';
import { ApiKeyAuthenticator, JWTAuthenticator, type ServeOptions } from '@x/server';
import { UsageError } from '../cli-error';
import { flagOf, SETTINGS, type SettingName, type Settings } from '../settings/settings';
import { inFlagTerms } from './in-flag-terms';

const JWT_KEYS = ['jwtSecret', 'jwtKeyFile', 'jwksUrl'] as const;
const JWT_DETAILS = [
  'jwtAlgorithm',
  'jwtAudience',
  'jwtIssuer',
  'jwtIdClaim',
  'jwtRolesClaim',
  'jwtWithhold',
] as const;
const TLS = ['tlsCert', 'tlsKey', 'tlsPassphrase', 'tlsClientCa'] as const;
const GUARDS = [...JWT_KEYS, 'jwtAudience', 'jwtIssuer', 'apiKey', 'apiKeys', 'tlsClientCa'] as const;

/** The server's options for the Identity settings. Half of a setup is an error, never an open server. */
export function identityOptions(
  settings: Settings,
): Pick<ServeOptions, 'authenticator' | 'requireAuth' | 'tls'> {
  if (settings.transport !== 'stdio') assertNoEmptyVariable(settings);
  try {
    return {
      authenticator: [...byToken(settings), ...byKey(settings)],
      requireAuth: settings.allowAnonymous ? false : undefined,
      tls: tlsOf(settings),
    };
  } catch (error) {
    throw inFlagTerms(error);
  }
}

/** Elsewhere an empty variable counts as unset. Here, a secret that failed to arrive would open the server. */
function assertNoEmptyVariable(settings: Settings): void {
  for (const name of GUARDS) {
    const { variable } = SETTINGS[name];
    if (settings[name] === undefined && process.env[variable] !== undefined) {
      throw new UsageError(`${variable} had no value when the command started. Give it one, or unset it.`);
    }
  }
}

function byToken(settings: Settings): JWTAuthenticator[] {
  const [key, secondKey] = given(settings, JWT_KEYS);
  const [detail] = given(settings, JWT_DETAILS);
  if (key && secondKey) throw new UsageError(`Give either ${key} or ${secondKey}.`);
  if (!key && detail) throw new UsageError(`${detail} needs one of ${JWT_KEYS.map(flagOf).join(', ')}.`);
  if (!key) return [];
  const authenticator = new JWTAuthenticator({
    secret: settings.jwtSecret,
    publicKey: settings.jwtKeyFile && read('jwtKeyFile', settings.jwtKeyFile),
    jwksUrl: settings.jwksUrl,
    algorithms: settings.jwtAlgorithm,
    audience: settings.jwtAudience,
    issuer: settings.jwtIssuer,
    claimMapping: { id: settings.jwtIdClaim, roles: settings.jwtRolesClaim },
    forwardToken: !settings.jwtWithhold,
  });
  return [authenticator];
}

function byKey({ apiKey: keys, apiKeys: file, forwardApiKey: forwardKey }: Settings): ApiKeyAuthenticator[] {
  if (keys ?? file) return [new ApiKeyAuthenticator({ keys, file, forwardKey })];
  if (forwardKey) throw new UsageError('--forward-api-key needs --api-key or --api-keys.');
  return [];
}

function tlsOf(settings: Settings): ServeOptions['tls'] {
  const { tlsCert, tlsKey, tlsPassphrase, tlsClientCa } = settings;
  if (!given(settings, TLS).length) return undefined;
  if (!tlsCert || !tlsKey) throw new UsageError('HTTPS needs both --tls-cert and --tls-key.');
  return {
    cert: read('tlsCert', tlsCert),
    key: read('tlsKey', tlsKey),
    passphrase: tlsPassphrase,
    clientCa: tlsClientCa && read('tlsClientCa', tlsClientCa),
  };
}

function given(settings: Settings, names: readonly SettingName[]): string[] {
  return names.filter((name) => settings[name]).map(flagOf);
}

/** The error leaves out the path, in case the key itself was given in its place. */
function read(name: SettingName, file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    const { code = 'unknown cause' } = error as NodeJS.ErrnoException;
    throw new UsageError(`${flagOf(name)}: the file cannot be read (${code}).`);
  }
}
