import { UsageError } from '../cli-error';
import type { Setting, SettingGroup } from './setting';
import { SETTING_ROWS, type SettingName, type Settings } from './settings';

/** What one source says about a setting, and how to name that place in an error. */
export interface Given {
  origin: string;
  /** Reading them may throw a `UsageError`, as for a variable in a config file that is not set. */
  readonly texts: readonly string[];
  /** What a relative path starts from. The default is the working directory. */
  folder?: string;
}

/** All that one source says: the flags, the environment, or a part of a config file. */
export type Layer = ReadonlyMap<SettingName, Given>;

/** Earlier layers beat later ones, which beat the defaults. Settings outside `groups` and `borrows` keep their defaults. */
export function resolveSettings(
  groups: readonly SettingGroup[],
  layers: readonly Layer[],
  borrows: readonly SettingName[] = [],
): Settings {
  const entries = SETTING_ROWS.map(([name, setting]) => {
    const given =
      groups.includes(setting.group) || borrows.includes(name) ? decidersOf(name, setting, layers) : [];
    const values = given.map((each) => parseGiven(setting, each));
    if (!values.length) return [name, setting.default];
    return [name, setting.type.merges ? Object.assign({}, ...values.toReversed()) : values[0]] as unknown[];
  });
  return Object.fromEntries(entries) as Settings;
}

/** The places that a setting's value comes from, strongest first. Only a value that merges has several. */
export function decidersOf(name: SettingName, { type }: Setting, layers: readonly Layer[]): Given[] {
  return layers.flatMap((layer) => layer.get(name) ?? []).slice(0, type.merges ? undefined : 1);
}

export function parseGiven({ type }: Setting, given: Given): unknown {
  try {
    return type.parse(given.texts, given.folder);
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${given.origin}: ${error.message}`) : error;
  }
}
