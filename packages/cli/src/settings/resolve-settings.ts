import { UsageError } from '../cli-error';
import type { Setting, SettingGroup } from './setting';
import { SETTING_ROWS, type SettingName, type Settings } from './settings';

/** What one source says about a setting, and how to name that place in an error. */
export interface Given {
  origin: string;
  texts: readonly string[];
}

export type GivenFlags = ReadonlyMap<SettingName, Given>;

/** Flags beat the environment, which beats the defaults. Settings outside `groups` keep their defaults. */
export function resolveSettings(
  groups: readonly SettingGroup[],
  flags: GivenFlags,
  env: NodeJS.ProcessEnv,
): Settings {
  const entries = SETTING_ROWS.map(([name, setting]) => {
    const given = groups.includes(setting.group) && (flags.get(name) ?? fromVariable(setting, env));
    return [name, given ? parse(setting, given) : setting.default];
  });
  return Object.fromEntries(entries) as Settings;
}

function fromVariable({ variable, type }: Setting, env: NodeJS.ProcessEnv): Given | undefined {
  const value = env[variable]?.trim();
  if (!value) return undefined;
  return { origin: variable, texts: type.repeats ? value.split(/[\r\n]+/) : [value] };
}

function parse({ type }: Setting, { origin, texts }: Given): unknown {
  try {
    return type.parse(texts);
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${origin}: ${error.message}`) : error;
  }
}
