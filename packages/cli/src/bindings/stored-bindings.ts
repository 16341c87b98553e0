import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Bindings } from '@x/scanner';
import { readBindingFiles } from '@x/scanner/internal';
import { MODULE_NAME, type Format } from './binding-directory';

/** The formats in which a directory holds bindings. */
export function formatsIn(directory: string): Format[] {
  if (!existsSync(directory)) return [];
  const yaml: Format[] = readBindingFiles(directory).length ? ['yaml'] : [];
  return existsSync(join(directory, MODULE_NAME)) ? [...yaml, 'ts'] : yaml;
}

/** What `--bindings` names: YAML files, or else the generated module. */
export async function storedBindings(place: string): Promise<string | Bindings> {
  const isModule = /\.[cm]?ts$/.test(place) && statSync(place, { throwIfNoEntry: false })?.isFile();
  const inside = join(place, MODULE_NAME);
  if (!isModule && !(existsSync(inside) && formatsIn(place)[0] === 'ts')) return place;
  const { moduleBindings } = await import('./plan-update.js');
  return moduleBindings(isModule ? place : inside);
}
