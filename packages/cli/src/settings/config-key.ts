import { flagOf, SETTING_ROWS, type SettingName } from './settings';

const KEYS = new Map(
  SETTING_ROWS.map(([name, { key }]) => [
    name,
    key ??
      flagOf(name)
        .slice(2)
        .replace(/-(\w)/g, (_dash, letter: string) => letter.toUpperCase()),
  ]),
);

/** What a config file calls a setting. It follows the flag, so that renaming an option breaks no file. */
export function keyOf(name: SettingName): string {
  return KEYS.get(name) ?? name;
}

export function nameOfKey(key: string): SettingName | undefined {
  return [...KEYS].find(([, each]) => each === key)?.[0];
}
