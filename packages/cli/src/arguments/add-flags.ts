import { Option, type Command } from 'commander';
import { UsageError } from '../cli-error';
import type { Given, Layer } from '../settings/resolve-settings';
import type { Setting } from '../settings/setting';
import { flagOf, SETTING_ROWS, type SettingName } from '../settings/settings';
import { toggle } from '../settings/value-types';
import type { CommandSpec } from './commands';

/** Gives a command the flags of its groups. The map fills, with text as it was typed, while it parses. */
export function addFlags(
  command: Command,
  { groups, borrows = [], actions = {}, hidesSettings = false }: CommandSpec,
): Layer {
  const given = new Map<SettingName, Given>();
  const add = (name: SettingName, option: Option, isOff = false): void => {
    command.addOption(option).on(`option:${option.name()}`, (text: string | undefined) => {
      // Commander takes whatever follows for the value, so `--exclude --read-only` would lose a flag.
      if (text && hasFlag(command, text)) {
        throw new UsageError(`--${option.name()} needs a value, but is followed by the flag ${text}.`);
      }
      const texts = [...(given.get(name)?.texts ?? []), text ?? String(!isOff)];
      given.set(name, { origin: `--${option.name()}`, texts });
    });
  };

  for (const [flag, help] of Object.entries(actions)) command.option(flag, help);
  command
    .option('--config <file>', 'take settings from this file, not from x-scan.yaml')
    .option('--no-config', 'read no config file');

  const rows = [
    ...groups.flatMap((group) => SETTING_ROWS.filter(([, setting]) => setting.group === group)),
    ...SETTING_ROWS.filter(([name]) => borrows.includes(name)),
  ];
  for (const [name, setting] of rows) {
    add(
      name,
      new Option(setting.flag, helpLine(setting)).helpGroup(`${setting.group}:`).hideHelp(hidesSettings),
    );
    // It undoes what a variable or the config file has turned on.
    if (setting.type === toggle) add(name, new Option(`--no-${flagOf(name).slice(2)}`).hideHelp(), true);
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
