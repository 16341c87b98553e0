import { UsageError } from '../cli-error';
import { APCORE_VARIABLES, type ApcoreVariable } from './apcore-variables';
import { nameOfKey } from './config-key';
import type { Variables } from './read-variables';
import type { Given } from './resolve-settings';
import type { SettingName, Settings } from './settings';

type Mapped = Extract<ApcoreVariable, { key: string }>;

/** A value for the setting with this config key, or for none of ours. */
type Statement = Given & { key: string | undefined };

const CREDENTIALS = ['apiKey', 'apiKeys', 'jwtSecret', 'jwtKeyFile', 'jwksUrl', 'tlsClientCa'] as const;

/** Reads the `APCORE_` variables. Each that is set gives a setting, or a note on why it does not. */
export function readApcoreVariables(env: NodeJS.ProcessEnv): Variables {
  const layer = new Map<SettingName, Given>();
  const notes: string[] = [];
  for (const [suffix, meaning] of Object.entries(APCORE_VARIABLES)) {
    const variable = `APCORE_${suffix}`;
    const text = env[variable]?.trim();
    if (!text) continue;
    if ('noEffect' in meaning) {
      notes.push(`${variable} has no effect. ${meaning.noEffect}`);
      continue;
    }
    for (const { key = '', ...given } of statementsOf(variable, text, meaning)) {
      const name = nameOfKey(key);
      if (!name) notes.push(`${given.origin} has no effect. x-scan has no such setting.`);
      else if (given.texts.length && !layer.has(name)) layer.set(name, given);
    }
  }
  return { layer, notes };
}

/** Whoever asked apcore for authentication must not get an open server here. */
export function checkApcoreAuth(env: NodeJS.ProcessEnv, settings: Settings): void {
  const isDemanded = /^(1|true|yes|on)$/i.test(env.APCORE_AUTH_ENABLED?.trim() ?? '');
  if (!isDemanded || settings.transport === 'stdio' || CREDENTIALS.some((name) => settings[name])) return;
  throw new UsageError(
    'APCORE_AUTH_ENABLED is set, but there is nothing to check callers with. ' +
      'Add --api-key, --jwt-secret or --jwks-url, or unset it.',
  );
}

function statementsOf(origin: string, text: string, { key, convert, fields }: Mapped): Statement[] {
  try {
    if (!fields || !text.startsWith('{')) return [{ key, origin, texts: convert?.(text) ?? [text] }];
    const { enabled = true, ...details } = JSON.parse(text) as Record<string, unknown>;
    const statements = Object.entries(enabled === false ? {} : details).map(([field, value]) => ({
      key: Object.hasOwn(fields, field) ? fields[field] : undefined,
      origin: `${field} in ${origin}`,
      texts: [value ?? []].flat().map(String),
    }));
    return [{ key, origin, texts: [String(enabled)] }, ...statements];
  } catch (error) {
    throw new UsageError(
      `${origin}: ${error instanceof UsageError ? error.message : 'it is not valid JSON.'}`,
    );
  }
}
