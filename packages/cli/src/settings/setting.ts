import type { ValueType } from './value-types';

/** A heading in `--help`. A command takes the settings of the groups that it names. */
export type SettingGroup =
  'App' | 'Tools' | 'Calls' | 'Server' | 'Identity' | 'Access' | 'Records' | 'Scan' | 'Bindings' | 'Export';

export interface Setting<Value = unknown> {
  group: SettingGroup;
  /** As commander spells it. */
  flag: string;
  /** More flags with the same meaning. One gives way where the command has its own use for it. */
  aliases?: readonly string[];
  variable: `XSCAN_${string}`;
  type: ValueType<Value>;
  default?: Value;
  /** Its value is never printed. */
  secret?: true;
  /** It names modules of its own, so that a job can do without an app. */
  givesModules?: true;
  help: string;
}
