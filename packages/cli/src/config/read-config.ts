import { basename, dirname, resolve } from 'node:path';
import type { DataFile } from '@x/core/internal';
import { UsageError } from '../cli-error';
import { nameOfKey } from '../settings/config-key';
import { parseGiven, type Given, type Layer } from '../settings/resolve-settings';
import type { Setting } from '../settings/setting';
import { SETTINGS, type SettingName } from '../settings/settings';
import { explainKey } from './explain-key';
import { fillVariables, hasVariables } from './fill-variables';
import { MANIFEST, MANIFEST_KEY } from './find-config';
import { isMapping, readData } from './read-data';
import { textsOf } from './texts-of';

export interface Config {
  /** An absolute path. */
  file: string;
  shared: Layer;
  /** What it says about each app. Nothing where it has no `apps` key. */
  apps: Layer[] | undefined;
}

type Path = readonly (string | number)[];

/** Reads a config file, and checks all of it, whatever the command will use. */
export function readConfig(file: string, env: NodeJS.ProcessEnv): Config {
  return new ConfigReader(resolve(file), env).read();
}

class ConfigReader {
  readonly #data: DataFile;

  constructor(
    private readonly file: string,
    private readonly env: NodeJS.ProcessEnv,
  ) {
    this.#data = readData(file);
  }

  read(): Config {
    const root = basename(this.file) === MANIFEST ? [MANIFEST_KEY] : [];
    const whole = this.#mappingAt([], this.#data.value);
    const section = root.length ? this.#mappingAt(root, whole[MANIFEST_KEY]) : whole;
    const { $schema, apps, ...settings } = section;
    const shared = this.#layerAt(root, settings);
    if (apps === undefined || apps === null) return { file: this.file, shared, apps: undefined };

    const path = [...root, 'apps'];
    if (!Array.isArray(apps)) throw this.#fault(path, 'apps takes a list. Start each app with "- entry:".');
    if (shared.has('entry')) throw this.#fault([...root, 'entry'], 'Give either entry or apps.');
    return { file: this.file, shared, apps: apps.map((app, index) => this.#appAt([...path, index], app)) };
  }

  #appAt(path: Path, app: unknown): Layer {
    const settings = typeof app === 'string' ? { entry: app } : this.#mappingAt(path, app);
    const layer = this.#layerAt(path, settings);
    if (!layer.has('entry') && !layer.has('openapi') && !layer.has('bindings'))
      throw this.#fault(
        path,
        'This app needs an entry: its file or its folder. Or give it openapi or bindings.',
      );
    for (const [name, { origin }] of layer) {
      const { perApp }: Setting = SETTINGS[name];
      if (!perApp) throw new UsageError(`${origin}: it holds for all apps. Move it to the top level.`);
    }
    return layer;
  }

  #layerAt(path: Path, settings: Record<string, unknown>): Layer {
    const layer = new Map<SettingName, Given>();
    for (const [key, value] of Object.entries(settings)) {
      const name = nameOfKey(key);
      if (!name) throw this.#fault([...path, key], explainKey(key));
      const given = value === null ? undefined : this.#givenAt([...path, key], value, SETTINGS[name]);
      if (given) layer.set(name, given);
    }
    return layer;
  }

  /** A value with a variable in it is checked only when it is used, so a scan needs no secrets. */
  #givenAt(path: Path, value: unknown, setting: Setting): Given | undefined {
    const { env } = this;
    const key = String(path.at(-1));
    const folder = dirname(this.file);
    const origin = this.#data.faultAt(path, key).message;
    const written = this.#textsAt(origin, value, setting);
    for (const [index, text] of written.entries()) {
      if (hasVariables(text)) continue;
      const item = [...path, isMapping(value) ? (Object.keys(value)[index] ?? '') : index];
      parseGiven(setting, { origin: this.#data.faultAt(item, key).message, texts: [text], folder });
    }
    if (!written.length) return undefined;
    return {
      origin,
      folder,
      get texts() {
        return written.map((text) => fillVariables(text, env));
      },
    };
  }

  #textsAt(origin: string, value: unknown, { type }: Setting): string[] {
    try {
      return textsOf(value, type);
    } catch (error) {
      throw error instanceof UsageError ? new UsageError(`${origin}: ${error.message}`) : error;
    }
  }

  #mappingAt(path: Path, value: unknown): Record<string, unknown> {
    if (value === undefined || value === null) return {};
    if (isMapping(value)) return value;
    throw this.#fault(path, 'Settings are keys with values, such as "readOnly: true".');
  }

  #fault(path: Path, message: string): UsageError {
    return new UsageError(this.#data.faultAt(path, message).message);
  }
}
