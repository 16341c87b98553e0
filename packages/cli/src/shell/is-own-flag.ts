import { COMMANDS } from '../arguments/commands';
import { YIELDING_FLAGS } from '../arguments/split-call';
import type { SettingGroup } from '../settings/setting';
import { flagOf, SETTING_ROWS } from '../settings/settings';

const GROUPS: readonly SettingGroup[] = COMMANDS.call.groups;

const OWN_FLAGS = new Set([
  '--help',
  '--config',
  ...SETTING_ROWS.filter(([, { group }]) => GROUPS.includes(group)).map(([name]) => flagOf(name)),
]);

/** Whether x-scan takes this flag for its own after the ID, so that an input of that name needs `--`. */
export function isOwnFlag(flag: string): boolean {
  return OWN_FLAGS.has(flag) && !YIELDING_FLAGS.includes(flag);
}
