import type { Setting } from './setting';
import { SETTINGS, type SettingName } from './settings';

/** A setting's help line for a config file or the manual, with its choices. */
export function helpOf(name: SettingName): string {
  const { help, type }: Setting = SETTINGS[name];
  return type.schema?.enum ? `${help}: ${type.schema.enum.join(', ')}` : help;
}

/** The default, unless it is worked out from the folder that the command runs in. */
export function plainDefaultOf(setting: Setting): string | number | boolean | undefined {
  return Object.getOwnPropertyDescriptor(setting, 'default')?.value as string | number | boolean | undefined;
}
