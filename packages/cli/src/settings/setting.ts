import type { ValueType } from './value-types';

export const SETTING_GROUPS = [
  'App',
  'Tools',
  'Calls',
  'Server',
  'Identity',
  'Access',
  'Jobs',
  'Records',
  'Scan',
  'Bindings',
  'Export',
  'Output',
] as const;

/** A heading in `--help`. A command takes the settings of the groups that it names. */
export type SettingGroup = (typeof SETTING_GROUPS)[number];

export interface Setting<Value = unknown> {
  group: SettingGroup;
  /** As commander spells it. */
  flag: string;
  /** More flags with the same meaning. One gives way where the command has its own use for it. */
  aliases?: readonly string[];
  variable: `XSCAN_${string}`;
  /** Its key in a config file, which is promised for good. The default is the flag in camelCase. */
  key?: string;
  /** An item of a config file's `apps` may have its own. */
  perApp?: true;
  type: ValueType<Value>;
  default?: Value;
  /** Its value is never printed. */
  secret?: true;
  /** It names modules of its own, so that a job can do without an app. */
  givesModules?: true;
  help: string;
}
