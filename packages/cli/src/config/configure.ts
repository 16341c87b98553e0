import { isFile } from '@x/loader/internal';
import { UsageError } from '../cli-error';
import { readApcoreVariables } from '../settings/read-apcore-variables';
import { CONFIG_VARIABLE, readVariables } from '../settings/read-variables';
import { resolveSettings, type Layer } from '../settings/resolve-settings';
import type { SettingGroup } from '../settings/setting';
import type { SettingName, Settings } from '../settings/settings';
import { findConfig } from './find-config';
import { readConfig } from './read-config';

/** Settings, and the layers that they were made from, strongest first. */
export interface Resolved {
  settings: Settings;
  layers: readonly Layer[];
}

export interface Configuration extends Resolved {
  /** The absolute path of the config file in use. */
  file: string | undefined;
  /** What the flags and the environment say, over the file. */
  overrides: Layer;
  /** The apps that the file lists, where it has such a list. */
  apps: (Resolved & { own: Layer })[] | undefined;
  /** What the user should be warned of. */
  notes: string[];
}

export interface ConfigurationRequest {
  groups: readonly SettingGroup[];
  borrows?: readonly SettingName[];
  flags: Layer;
  env: NodeJS.ProcessEnv;
  /** The value of `--config`, or false for `--no-config`. */
  file: string | false | undefined;
  /** Nothing will run, so a variable that the file lacks is worth a note and no error. */
  isOnlyShown?: boolean;
}

/** The job's own filters are applied to every module afterwards, so an app's can only narrow them. */
const FILTERS: readonly SettingName[] = ['include', 'exclude', 'tags', 'prefix', 'readOnly'];

/** Flags beat the environment, which beats the config file, which beats the defaults. */
export function configure(request: ConfigurationRequest): Configuration {
  const { groups, borrows, flags, env } = request;
  const variables = [readVariables(env), readApcoreVariables(env)];
  const above = [flags, ...variables.map(({ layer }) => layer)];
  const overrides: Layer = new Map(above.toReversed().flatMap((layer) => [...layer]));
  const file = fileOf(request, overrides.get('entry')?.texts.at(-1));
  const config = file === undefined ? undefined : readConfig(file, env);
  const notes = variables.flatMap((each) => each.notes);
  const usable = (layer: Layer): Layer => (request.isOnlyShown ? withoutUnreadable(layer, notes) : layer);
  const shared = config ? [usable(config.shared)] : [];

  const resolved = (layers: Layer[]): Resolved => ({
    layers,
    settings: resolveSettings(groups, layers, borrows),
  });
  const apps = config?.apps?.map(usable).map((own) => {
    const fixed = new Map([...own].filter(([name]) => name === 'entry' || FILTERS.includes(name)));
    return { own, ...resolved([fixed, ...above, own, ...shared]) };
  });
  return { ...resolved([...above, ...shared]), file: config?.file, overrides, apps, notes };
}

function withoutUnreadable(layer: Layer, notes: string[]): Layer {
  const readable = [...layer].filter(([, given]) => {
    try {
      return given.texts.length > 0;
    } catch (error) {
      notes.push(`${given.origin}: ${(error as UsageError).message}`);
      return false;
    }
  });
  return new Map(readable);
}

function fileOf({ file, env }: ConfigurationRequest, entry: string | undefined): string | undefined {
  if (file === false) return undefined;
  const named = file ?? (env[CONFIG_VARIABLE]?.trim() || undefined);
  if (named === undefined || isFile(named)) return named ?? findConfig(entry);
  const origin = file === undefined ? CONFIG_VARIABLE : '--config';
  throw new UsageError(`${origin}: there is no file ${JSON.stringify(named)}.`);
}
