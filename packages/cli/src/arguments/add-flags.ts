import { Option, type Command } from 'commander';
import { UsageError } from '../cli-error';
import type { Given, GivenFlags } from '../settings/resolve-settings';
import type { Setting, SettingGroup } from '../settings/setting';
import { SETTING_ROWS, type SettingName } from '../settings/settings';

/** Gives a command the flags of its groups. The map fills, with text as it was typed, while it parses. */
export function addFlags(command: Command, groups: readonly SettingGroup[]): GivenFlags {
  const given = new Map<SettingName, Given>();
  const add = (name: SettingName, option: Option): void => {
    command.addOption(option).on(`option:${option.name()}`, (text: string | undefined) => {
      // Commander takes whatever follows for the value, so `--exclude --read-only` would lose a flag.
      if (text && hasFlag(command, text)) {
        throw new UsageError(`--${option.name()} needs a value, but is followed by the flag ${text}.`);
      }
      const texts = [...(given.get(name)?.texts ?? []), text ?? 'true'];
      given.set(name, { origin: `--${option.name()}`, texts });
    });
  };

  const rows = groups.flatMap((group) => SETTING_ROWS.filter(([, setting]) => setting.group === group));
  for (const [name, setting] of rows) {
    add(name, new Option(setting.flag, helpLine(setting)).helpGroup(`${setting.group}:`));
  }
  for (const [name, { flag, aliases = [] }] of rows) {
    const free = aliases.filter((alias) => !hasFlag(command, alias));
    for (const alias of free) add(name, new Option(flag.replace(/^[^<]*[^<\s]/, alias)).hideHelp());
  }
  return given;
}

export function hasFlag({ options }: Command, flag: string): boolean {
  return options.some(({ long, short }) => long === flag || short === flag);
}

function helpLine(setting: Setting): string {
  const hasDefault = typeof setting.default === 'string' || typeof setting.default === 'number';
  const notes = [setting.type.hint, hasDefault && `default: ${String(setting.default)}`].filter(Boolean);
  return notes.length ? `${setting.help} (${notes.join('; ')})` : setting.help;
}
